using System.Diagnostics;

namespace KiteVerify.Verification.Comparison;

/// <summary>What one stage took.</summary>
/// <param name="Stage">Its name.</param>
/// <param name="Seconds">Wall time.</param>
/// <param name="Bytes">
/// How far resident memory rose above where it began. Both backends share a process, so its peak would
/// not tell them apart.
/// </param>
internal sealed record Cost(string Stage, double Seconds, double Bytes)
{
    private static readonly TimeSpan SamplingInterval = TimeSpan.FromMilliseconds(20);

    public static (T Result, Cost Cost) Of<T>(string stage, Func<T> work)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet, peak = before, start = Stopwatch.GetTimestamp();
        using var sampler =
            new Timer(_ => peak = Math.Max(peak, Environment.WorkingSet), null, SamplingInterval, SamplingInterval);
        T result = work();
        return (result,
            new(stage, Stopwatch.GetElapsedTime(start).TotalSeconds, Math.Max(peak, Environment.WorkingSet) - before));
    }
}
