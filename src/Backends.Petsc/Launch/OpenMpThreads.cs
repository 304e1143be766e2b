using System.Globalization;

namespace KiteVerify.Backends.Petsc.Launch;

/// <summary>
/// The threads that OpenMP may use inside PETSc's packages. CHOLMOD asks for a fixed number of threads, which only
/// the limit holds back. MUMPS from 5.7 on waits for all that the count promises, so it hangs if it gets fewer.
/// </summary>
internal static class OpenMpThreads
{
    private const string Count = "OMP_NUM_THREADS";
    private const string Limit = "OMP_THREAD_LIMIT";

    /// <summary>
    /// The variables to set, given the user's: one thread unless the user asks for more, and never more than the limit.
    /// </summary>
    public static (string Name, string Value)[] Settings(Func<string, string?> variable)
    {
        // A list such as "4,2" gives a count for each level of nesting, and the packages use the first level.
        int count = Positive(variable(Count)?.Split(',')[0]) ?? 1;
        int limit = Positive(variable(Limit)) ?? count;

        // Dynamic teams shrink on a busy machine, which hangs MUMPS as a low limit does.
        return [(Count, $"{Math.Min(count, limit)}"), (Limit, $"{limit}"), ("OMP_DYNAMIC", "false")];
    }

    /// <summary>Null for text that OpenMP would ignore.</summary>
    private static int? Positive(string? text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value > 0
            ? value
            : null;
}
