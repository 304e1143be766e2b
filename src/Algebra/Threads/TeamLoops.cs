namespace KiteVerify.Algebra.Threads;

/// <summary>
/// Parallel loops on a team of threads. Their iterations must be independent, and each goes to whichever thread is
/// free.
/// </summary>
internal static class TeamLoops
{
    /// <summary>Calls job(0) … job(count − 1), and returns when all are done.</summary>
    public static void ForEach(this IThreadTeam threads, int count, Action<int> job)
    {
        if (threads.Count > 1 && count > 1)
        {
            Share(threads, count, job);
            return;
        }

        for (int index = 0; index < count; index++)
        {
            job(index);
        }
    }

    /// <summary>
    /// Cuts the indices 0 … length − 1 into pieces of <paramref name="piece"/> indices, and calls job(first, end) for
    /// each. The end is exclusive.
    /// </summary>
    public static void ForPieces(this IThreadTeam threads, int length, int piece, Action<int, int> job) =>
        threads.ForEach(
            (int)(((long)length + piece - 1) / piece),
            index => job(index * piece, index * piece + Math.Min(piece, length - index * piece)));

    private static void Share(IThreadTeam threads, int count, Action<int> job)
    {
        int taken = -1;
        threads.Run(Math.Min(threads.Count, count), _ =>
        {
            int index = Interlocked.Increment(ref taken);
            while (index < count)
            {
                job(index);
                index = Interlocked.Increment(ref taken);
            }
        });
    }
}
