using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace KiteVerify.Algebra.Threads;

/// <summary>
/// The threads of a backend. They stay alive between jobs, because a job may last only microseconds, and the thread
/// pool's time to wake up would dominate. An idle thread spins for 0.1 ms, yields for 10 ms, and then sleeps. The
/// caller takes over any part of a job that its worker has not begun, so a busy machine costs no waiting.
/// </summary>
internal sealed class ThreadTeam : IThreadTeam, IDisposable
{
    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;
    private static readonly long AwakeTicks = Stopwatch.Frequency / 100;

    private readonly Worker?[] team;
    private ExceptionDispatchInfo? failure;
    private bool jobIsRunning;

    public ThreadTeam(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        team = new Worker?[count];
    }

    public int Count => team.Length;

    public void Run(int workers, Action<int> job)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(workers, Count);
        if (workers == 1)
        {
            job(0);
            return;
        }

        // A second job would mix its parts with the first's, and spoil both without a sign.
        if (Interlocked.Exchange(ref jobIsRunning, true))
        {
            throw new InvalidOperationException("A backend runs one job at a time. Give each thread its own.");
        }

        for (int part = 1; part < workers; part++)
        {
            (team[part] ??= new Worker(this, part)).Offer(job);
        }

        RunPart(job, 0);
        for (int part = 1; part < workers; part++)
        {
            team[part]!.TryWork();
        }

        for (int part = 1; part < workers; part++)
        {
            team[part]!.WaitUntilDone();
        }

        ExceptionDispatchInfo? thrown = Interlocked.Exchange(ref failure, null);
        Volatile.Write(ref jobIsRunning, false);
        thrown?.Throw();
    }

    public void Dispose()
    {
        foreach (Worker? worker in team)
        {
            worker?.Stop();
        }
    }

    private void RunPart(Action<int> job, int part)
    {
        try
        {
            job(part);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
        }
    }

    /// <summary>One background thread, which is always offered the same part of each job.</summary>
    private sealed class Worker
    {
        private readonly ThreadTeam owner;
        private readonly int part;
        private readonly object gate = new();
        private Action<int>? offered;
        private int wakersCore = Cores.Current;
        private volatile bool busy;
        private volatile bool sleeping;
        private volatile bool stopped;

        public Worker(ThreadTeam owner, int part)
        {
            this.owner = owner;
            this.part = part;
            new Thread(Serve) { IsBackground = true, Name = "kite worker" }.Start();
        }

        public void Offer(Action<int> job)
        {
            busy = true;
            Interlocked.Exchange(ref offered, job);
            if (sleeping)
            {
                Wake();
            }
        }

        /// <summary>
        /// Runs the offered part on the calling thread, unless another thread has claimed it. Returns whether it ran.
        /// </summary>
        public bool TryWork()
        {
            if (Volatile.Read(ref offered) is null || Interlocked.Exchange(ref offered, null) is not { } job)
            {
                return false;
            }

            owner.RunPart(job, part);
            busy = false;
            return true;
        }

        public void WaitUntilDone()
        {
            long start = Stopwatch.GetTimestamp();
            while (busy)
            {
                Pause(start);
            }
        }

        public void Stop()
        {
            stopped = true;
            Wake();
        }

        // Yielding lets the awaited thread run if the system has put both on one core.
        private static void Pause(long since)
        {
            if (Stopwatch.GetTimestamp() - since < SpinTicks)
            {
                Thread.SpinWait(1);
            }
            else
            {
                Thread.Yield();
            }
        }

        private void Wake()
        {
            lock (gate)
            {
                wakersCore = Cores.Current;
                Monitor.Pulse(gate);
            }
        }

        /// <summary>Is the main loop of the worker's thread.</summary>
        private void Serve()
        {
            Cores.Leave(wakersCore);
            long idleSince = Stopwatch.GetTimestamp();
            while (!stopped)
            {
                if (TryWork())
                {
                    idleSince = Stopwatch.GetTimestamp();
                }
                else if (Stopwatch.GetTimestamp() - idleSince < AwakeTicks)
                {
                    Pause(idleSince);
                }
                else
                {
                    Sleep();
                    Cores.Leave(wakersCore);
                    idleSince = Stopwatch.GetTimestamp();
                }
            }
        }

        private void Sleep()
        {
            lock (gate)
            {
                sleeping = true;
                Interlocked.MemoryBarrier();
                if (!stopped && Volatile.Read(ref offered) is null)
                {
                    Monitor.Wait(gate);
                }

                sleeping = false;
            }
        }
    }
}
