using System.Globalization;

namespace KiteVerify.Backends.Petsc.Launch;

/// <summary>
/// Chooses how many threads OpenMP may use inside PETSc's sparse direct solvers, for <see cref="MpiLaunch"/> to set.
/// CHOLMOD asks for a fixed number of threads, which only OMP_THREAD_LIMIT holds back. MUMPS from 5.7 on waits for all
/// the threads that OMP_NUM_THREADS promises, so it hangs if it gets fewer.
/// </summary>
internal static class OpenMpThreads
{
    private const string Count = "OMP_NUM_THREADS";
    private const string Limit = "OMP_THREAD_LIMIT";

    /// <summary>
    /// Returns the environment variables to set. They give one thread unless the user asks for more, and never more
    /// than the limit.
    /// </summary>
    /// <param name="variable">Returns the user's value of an environment variable, or null if it is not set.</param>
    public static (string Name, string Value)[] Settings(Func<string, string?> variable)
    {
        // A list such as "4,2" gives a count for each level of nesting, and the packages use the first level.
        int count = Positive(variable(Count)?.Split(',')[0]) ?? 1;
        int limit = Positive(variable(Limit)) ?? count;

        // Dynamic teams shrink on a busy machine, which hangs MUMPS as a low limit does.
        return [(Count, $"{Math.Min(count, limit)}"), (Limit, $"{limit}"), ("OMP_DYNAMIC", "false")];
    }

    /// <summary>Returns the positive integer in a text, or null for text that OpenMP would ignore.</summary>
    private static int? Positive(string? text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value > 0
            ? value
            : null;
}
