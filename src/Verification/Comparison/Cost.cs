using System.Diagnostics;

namespace KiteVerify.Verification.Comparison;

/// <summary>The time and memory that one backend needed for one stage of <c>kite compare</c>.</summary>
/// <param name="Stage">The name of the stage.</param>
/// <param name="Seconds">The wall-clock time.</param>
/// <param name="Bytes">
/// How far resident memory rose during the stage. Both backends share a process, so the peak of the process would not
/// tell them apart.
/// </param>
internal sealed record Cost(string Stage, double Seconds, double Bytes)
{
    private static readonly TimeSpan SamplingInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>
    /// Does the work while a timer samples the resident memory, and returns the result with its cost.
    /// </summary>
    public static (T Result, Cost Cost) Of<T>(string stage, Func<T> work)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet;
        long peak = before;
        long start = Stopwatch.GetTimestamp();
        using var sampler =
            new Timer(_ => peak = Math.Max(peak, Environment.WorkingSet), null, SamplingInterval, SamplingInterval);
        T result = work();
        return (result,
            new(stage, Stopwatch.GetElapsedTime(start).TotalSeconds, Math.Max(peak, Environment.WorkingSet) - before));
    }
}
