using System.Diagnostics;

namespace KiteVerify.Algebra.Threads;

/// <summary>
/// Finds out whether a long series of like jobs runs faster on a team or on one thread. For jobs of
/// microseconds that depends on how far apart the cores are and on what else runs on them. So now and
/// then the other way is tried for a spell, the more rarely the more often it has lost.
/// </summary>
internal sealed class SharingTrial(Func<long> clock, long ticksPerSpell)
{
    /// <summary>The clock is read after this many jobs, which hold whole sweeps.</summary>
    private const int JobsPerReading = 12;

    private const int MostSpellsBetweenTrials = 64;

    private long start = clock();
    private long jobs;
    private double rate;
    private int spellsBetweenTrials = 1;
    private int spellsToTrial = 1;

    public SharingTrial()
        : this(Stopwatch.GetTimestamp, Stopwatch.Frequency / 100)
    {
    }

    /// <summary>The next job is to go to the team.</summary>
    public bool Shares { get; private set; } = true;

    public void CountJob()
    {
        if (++jobs % JobsPerReading == 0 && clock() - start is var ticks && ticks >= ticksPerSpell)
        {
            EndSpell((double)jobs / ticks);
            (start, jobs) = (start + ticks, 0);
        }
    }

    private void EndSpell(double measured)
    {
        if (spellsToTrial > 0)
        {
            rate = measured;
            Shares ^= --spellsToTrial == 0;
            return;
        }

        bool lost = measured <= rate;
        Shares ^= lost;
        spellsToTrial = spellsBetweenTrials = lost ? Math.Min(4 * spellsBetweenTrials, MostSpellsBetweenTrials) : 1;
    }
}
