using System.Globalization;

namespace KiteVerify.Backends.Petsc.Launch;

/// <summary>
/// The threads that OpenMP may use inside PETSc's packages. CHOLMOD asks for a fixed number of threads, which only
/// the limit holds back. MUMPS from 5.7 on waits for all that the count promises, so it hangs under a lower limit.
/// </summary>
/// <param name="Count">The value for OMP_NUM_THREADS.</param>
/// <param name="Limit">The value for OMP_THREAD_LIMIT, which is never below the count.</param>
internal readonly record struct OpenMpThreads(int Count, int Limit)
{
    public const string CountVariable = "OMP_NUM_THREADS";
    public const string LimitVariable = "OMP_THREAD_LIMIT";

    /// <summary>One thread, unless the user asks for more. The user's limit caps the user's count.</summary>
    public static OpenMpThreads Choose(Func<string, string?> variable)
    {
        // A list such as "4,2" gives a count for each level of nesting, and the packages use the first level.
        int count = Positive(variable(CountVariable)?.Split(',')[0]) ?? 1;
        int limit = Positive(variable(LimitVariable)) ?? count;
        return new(Math.Min(count, limit), limit);
    }

    /// <summary>Null for text that OpenMP would ignore.</summary>
    private static int? Positive(string? text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value > 0
            ? value
            : null;
}
