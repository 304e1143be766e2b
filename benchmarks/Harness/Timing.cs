using System.Diagnostics;

namespace KiteVerify.Benchmarks;

/// <summary>Disturbances only ever add time, so every figure, a peer's too, is the best of several runs.</summary>
internal static class Timing
{
    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Best(int runs, Action work) => Enumerable.Range(0, runs).Min(_ => Seconds(work));

    /// <summary>
    /// The highest of each rate over three rounds, so that a slow spell of the machine does not fall on
    /// one of them alone.
    /// </summary>
    public static double[] InTurns(params Func<double>[] rates) => Enumerable.Range(0, 3)
        .Select(_ => Array.ConvertAll(rates, rate => rate()))
        .Aggregate((best, round) => [.. best.Zip(round, Math.Max)]);

    /// <summary>The least seconds of each job, in turns: at least three rounds, and more until 5 s have passed.</summary>
    public static double[] OfJobs(params Action[] jobs)
    {
        var clock = Stopwatch.StartNew();
        double[] best = Array.ConvertAll(jobs, Seconds);
        for (int round = 1; round < 3 || clock.Elapsed.TotalSeconds < 5; round++)
        {
            best = [.. best.Zip(Array.ConvertAll(jobs, Seconds), Math.Min)];
        }

        return best;
    }

    public static double[] OfProcesses(params string[][] commands) =>
        OfJobs(Array.ConvertAll(commands, command => (Action)(() => Outside.Run(command))));

    /// <summary>Seconds for one repetition, from runs of 0.1 to 0.2 s.</summary>
    public static double PerRepetition(Action<long> repeat)
    {
        repeat(1);
        long count = 1;
        while (Seconds(() => repeat(count)) < 0.1)
        {
            count *= 2;
        }

        return Best(3, () => repeat(count)) / count;
    }
}
