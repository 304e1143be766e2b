using KiteVerify.Algebra.Threads;

namespace KiteVerify.Tests.Property.Core;

public class ThreadTeamTests
{
    [Fact]
    public void EveryPartRunsOnceForEachJobAlsoAfterTheThreadsSlept()
    {
        using var team = new ThreadTeam(4);
        int[] counts = new int[4];
        for (int job = 1; job <= 3000; job++)
        {
            team.Run(4, part => counts[part]++);
            Assert.Equal([job, job, job, job], counts);
            if (job % 1000 == 0)
            {
                Thread.Sleep(20);
            }
        }
    }

    [Fact]
    public void PartsRunOnOtherThreads()
    {
        using var team = new ThreadTeam(2);
        using var secondRan = new ManualResetEventSlim();
        team.Run(2, part =>
        {
            if (part == 0)
            {
                Assert.True(secondRan.Wait(TimeSpan.FromSeconds(30)));
            }

            secondRan.Set();
        });
    }

    [Fact]
    public void ATrialFollowsTheFasterWayAtLittleCost()
    {
        const int Alone = 10, Jobs = 100_000;
        long now = 0;
        var trial = new SharingTrial(() => now, ticksPerSpell: 1000);
        foreach (int shared in (int[])[6, 40, 6])
        {
            long start = now;
            for (int job = 0; job < Jobs; job++)
            {
                trial.CountJob();
                now += trial.Shares ? shared : Alone;
            }

            Assert.InRange((now - start) / (double)(Jobs * Math.Min(shared, Alone)), 1, 1.1);
        }
    }

    [Fact]
    public void AThreadLeavesACoreAndStaysUnbound()
    {
        static string Allowed() => File.ReadLines("/proc/thread-self/status")
            .Single(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal));
        string before = Allowed();
        Cores.Leave(Cores.Current);
        Assert.Equal(before, Allowed());
    }

    [Fact]
    public void APartsExceptionReachesTheCallerAndTheTeamGoesOn()
    {
        using var team = new ThreadTeam(3);
        Assert.Throws<ArgumentOutOfRangeException>(
            () => team.Run(3, part => ArgumentOutOfRangeException.ThrowIfEqual(part, 2)));
        int parts = 0;
        team.Run(3, _ => Interlocked.Increment(ref parts));
        Assert.Equal(3, parts);
    }

    [Fact]
    public void ASecondJobAtOnceIsRefused()
    {
        using var team = new ThreadTeam(2);
        Assert.Throws<InvalidOperationException>(() => team.Run(2, _ => team.Run(2, _ => { })));
    }
}
