using System.Diagnostics;

namespace KiteVerify.Algebra.Threads;

/// <summary>
/// Finds out whether a long series of similar jobs, such as the parts of time steps, runs faster on a team of threads
/// or on one thread. For jobs of microseconds that depends on how far apart the cores are and on what else runs on
/// them. So time is cut into "spells", by default of 10 ms, and now and then the other way is tried for one spell. The
/// more often it has lost, the more rarely it is tried.
/// </summary>
internal sealed class SharingTrial(Func<long> clock, long ticksPerSpell)
{
    /// <summary>The clock is read after this many jobs, which make up whole passes over the mesh.</summary>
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

    /// <summary>Whether the next job is to go to the team.</summary>
    public bool Shares { get; private set; } = true;

    /// <summary>Counts one job, and ends the current spell if it has lasted long enough.</summary>
    public void CountJob()
    {
        if (++jobs % JobsPerReading == 0 && clock() - start is var elapsed && elapsed >= ticksPerSpell)
        {
            EndSpell((double)jobs / elapsed);
            (start, jobs) = (start + elapsed, 0);
        }
    }

    /// <summary>
    /// Decides how the next spell runs, given the jobs per tick of the last. The last spell was a trial if
    /// <c>spellsToTrial</c> is zero, and <c>rate</c> is the speed of the spell before that trial.
    /// </summary>
    private void EndSpell(double measured)
    {
        if (spellsToTrial > 0)
        {
            // This was an ordinary spell. After the last one, the other way is tried.
            rate = measured;
            Shares ^= --spellsToTrial == 0;
            return;
        }

        // A trial that lost is undone, and the next one waits four times as long, up to a limit.
        bool lost = measured <= rate;
        Shares ^= lost;
        spellsToTrial = spellsBetweenTrials = lost ? Math.Min(4 * spellsBetweenTrials, MostSpellsBetweenTrials) : 1;
    }
}
