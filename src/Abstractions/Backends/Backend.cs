namespace KiteVerify;

/// <summary>Where the linear algebra runs: threads, ranks, sparse matrices and eigensolvers.</summary>
public abstract class Backend : IDisposable
{
    internal Backend()
    {
    }

    /// <summary>The name that <c>--backend</c> takes.</summary>
    public abstract string Name { get; }

    internal abstract ICommunicator Communicator { get; }

    internal abstract IThreadTeam Threads { get; }

    /// <summary>Releases the backend's threads and handles.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Collective.</summary>
    internal abstract CellPartition Partition(Mesh mesh);

    /// <summary>Collective.</summary>
    internal abstract IOperator CreateMatrix(SparseRows rows);

    /// <summary>Solves a lossless, closed system, with the count proved by inertia, or throws. Collective.</summary>
    internal abstract EigenSolution SolveEigen(IDiscretization discretization, EigenRequest request);

    internal abstract void Release();
}
