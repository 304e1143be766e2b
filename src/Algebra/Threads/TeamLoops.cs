namespace KiteVerify.Algebra.Threads;

/// <summary>Loops whose turns are independent, and go to whichever thread is free.</summary>
internal static class TeamLoops
{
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

    /// <summary>Calls job(first, end) for the pieces of a length.</summary>
    public static void ForPieces(this IThreadTeam threads, int length, int piece, Action<int, int> job) =>
        threads.ForEach(
            (int)(((long)length + piece - 1) / piece),
            index => job(index * piece, index * piece + Math.Min(piece, length - index * piece)));

    private static void Share(IThreadTeam threads, int count, Action<int> job)
    {
        int taken = -1;
        threads.Run(Math.Min(threads.Count, count), _ =>
        {
            for (int index; (index = Interlocked.Increment(ref taken)) < count;)
            {
                job(index);
            }
        });
    }
}
