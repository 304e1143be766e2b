namespace KiteVerify.Abstractions.Backends;

/// <summary>A fixed set of threads that run the parts of one job together. Each backend has one team.</summary>
internal interface IThreadTeam
{
    /// <summary>The number of threads, including the calling one.</summary>
    int Count { get; }

    /// <summary>
    /// Calls job(0) … job(workers − 1), in parallel where threads are free, and returns when all are done.
    /// The parts must not wait for each other. Rethrows a part's exception, allocates nothing, and must not be nested.
    /// </summary>
    void Run(int workers, Action<int> job);
}

/// <summary>The team that consists of the calling thread alone.</summary>
internal sealed class SingleThread : IThreadTeam
{
    public static SingleThread Instance { get; } = new();

    public int Count => 1;

    public void Run(int workers, Action<int> job)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(workers, 1);
        job(0);
    }
}
