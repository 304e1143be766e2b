namespace KiteVerify.Algebra.Threads;

/// <summary>
/// Shares independent jobs, such as the wave vectors of a band diagram, among a backend's MPI ranks and threads. Each
/// job runs on one thread of one rank, on a backend of its own, so its result does not depend on how the jobs were
/// shared.
/// </summary>
internal static class SharedJobs
{
    /// <summary>
    /// Runs the jobs 0 to count − 1, and returns all their results, which may have any lengths, on every rank. Every
    /// MPI rank must call this.
    /// </summary>
    /// <param name="start">
    /// Makes the state that one thread keeps from job to job, which must not change their results. The state is
    /// disposed at the end if it can be.
    /// </param>
    /// <param name="progress">Is told which share of this rank's jobs is done, by one thread at a time.</param>
    public static double[][] Run<TState>(
        Backend backend,
        int count,
        Func<Backend, TState> start,
        Func<TState, int, double[]> job,
        Action<double>? progress = null)
    {
        ICommunicator ranks = backend.Communicator;
        int[] own = [.. Enumerable.Range(0, count).Where(index => index % ranks.Size == ranks.Rank)];
        double[][] results = [.. Enumerable.Repeat(Array.Empty<double>(), count)];
        var reporting = new Lock();
        int taken = -1, done = 0;
        if (own.Length > 0)
        {
            backend.Threads.Run(Math.Min(backend.Threads.Count, own.Length), _ => Work());
        }

        return ranks.Size == 1 ? results : Exchange(results, ranks);

        void Work()
        {
            int next = Interlocked.Increment(ref taken);
            if (next >= own.Length)
            {
                return;
            }

            try
            {
                using Backend alone = backend.Alone();
                TState state = start(alone);
                using var disposal = state as IDisposable;
                for (; next < own.Length; next = Interlocked.Increment(ref taken))
                {
                    results[own[next]] = job(state, own[next]);
                    lock (reporting)
                    {
                        done++;
                        progress?.Invoke((double)done / own.Length);
                    }
                }
            }
            finally
            {
                // After a failure the other threads take no more.
                Volatile.Write(ref taken, own.Length);
            }
        }
    }

    // Only one rank has each result, so a sum with the others' zeros is exact.
    private static double[][] Exchange(double[][] results, ICommunicator ranks)
    {
        double[] lengths = Array.ConvertAll(results, result => (double)result.Length);
        ranks.Sum(lengths);
        double[][] all =
            [.. results.Zip(lengths, (result, length) => result.Length > 0 ? result : new double[(int)length])];
        foreach (double[] values in all)
        {
            ranks.Sum(values);
        }

        return all;
    }
}
