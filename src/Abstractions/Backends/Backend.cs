using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace KiteVerify;

/// <summary>Where the linear algebra runs: threads, ranks, sparse matrices and their factorization.</summary>
/// <remarks>A backend must multiply by a matrix and factor one. All else has a default. Calls are collective.</remarks>
public abstract class Backend : IDisposable
{
    /// <summary>For a backend of your own. It runs in one process.</summary>
    [Experimental(Provisional.Id)]
    protected Backend()
    {
    }

    /// <summary>The name that <c>--backend</c> takes.</summary>
    public abstract string Name { get; }

    /// <summary>The ranks that vectors are spread over.</summary>
    internal virtual ICommunicator Communicator => SingleRank.Instance;

    /// <summary>This rank's threads.</summary>
    internal virtual IThreadTeam Threads => SingleThread.Instance;

    /// <summary>It holds a sparse matrix itself beside its factor, and a Krylov basis beside its results.</summary>
    internal virtual bool KeepsCopies => false;

    /// <summary>Releases the backend's threads and handles.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>A sparse matrix as an operator.</summary>
    [Experimental(Provisional.Id)]
    public abstract IOperator CreateMatrix(SparseRows rows);

    /// <summary>The symbolic analysis, which then serves every real symmetric matrix of the pattern.</summary>
    [Experimental(Provisional.Id)]
    public abstract ISparseSolver<double> Analyze(CliquePattern pattern);

    /// <summary>The same for Hermitian matrices. With null they are factored as real ones of twice the size.</summary>
    [Experimental(Provisional.Id)]
    public virtual ISparseSolver<Complex>? AnalyzeHermitian(CliquePattern pattern) => null;

    /// <summary>
    /// The same for complex matrices without symmetry, which are only factored, never counted.
    /// With null the backend takes no resonances with a Q and no steady states.
    /// </summary>
    [Experimental(Provisional.Id)]
    public virtual ISparseSolver<Complex>? AnalyzeGeneral(CliquePattern pattern) => null;

    /// <summary>A Krylov method for operators without symmetry. Null leaves it to Arnoldi's.</summary>
    internal virtual IDominantIteration? CreateDominantIteration() => null;

    /// <summary>
    /// A Krylov method for one search, on double or <see cref="Complex"/>. Null leaves it to Lanczos'.
    /// </summary>
    internal virtual IEigenIteration<T>? CreateIteration<T>() => null;

    /// <summary>A Krylov method for filtered operators. Null leaves it to Lanczos'.</summary>
    internal virtual IFilteredIteration? CreateFilteredIteration() => null;

    /// <summary>A whole eigensolver of the backend's own, which the checks hold the search against.</summary>
    internal virtual IPlainEigensolver? CreatePlainEigensolver() => null;

    /// <summary>
    /// The part of every node, given this rank's rows of a graph's adjacency matrix. Null leaves it to the caller.
    /// </summary>
    internal virtual int[]? PartitionGraph(SparseRows adjacency, int parts) => null;

    /// <summary>The same arithmetic for a job that one thread of this rank does alone. Not collective.</summary>
    internal virtual Backend Alone() => new LoneBackend(this);

    /// <summary>The same for this rank's group, of so many consecutive ranks. The size divides their number.</summary>
    internal virtual Backend Group(int size) => Alone();

    /// <summary>Frees what the backend holds.</summary>
    [Experimental(Provisional.Id)]
    protected virtual void Release()
    {
    }
}
