using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace KiteVerify;

/// <summary>
/// The place where the linear algebra runs. A backend supplies the threads, the MPI processes ("ranks"), the sparse
/// matrices and their factorizations that the analyses use.
/// </summary>
/// <remarks>
/// A backend must be able to multiply by a sparse matrix and to factor one. Everything else has a default. Every MPI
/// rank must make the same calls in the same order.
/// </remarks>
public abstract class Backend : IDisposable
{
    /// <summary>Initializes a backend of your own, which runs in one process.</summary>
    [Experimental(Provisional.Id)]
    protected Backend()
    {
    }

    /// <summary>The name that <c>--backend</c> takes.</summary>
    public abstract string Name { get; }

    /// <summary>The MPI ranks that vectors are spread over.</summary>
    internal virtual ICommunicator Communicator => SingleRank.Instance;

    /// <summary>The threads that this MPI rank may use.</summary>
    internal virtual IThreadTeam Threads => SingleThread.Instance;

    /// <summary>
    /// Whether the backend keeps a sparse matrix in memory beside its factor, and a Krylov basis beside its results.
    /// Estimates of memory depend on this.
    /// </summary>
    internal virtual bool KeepsCopies => false;

    /// <summary>Releases the backend's threads and handles.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Returns an operator that multiplies by the sparse matrix with these rows.</summary>
    [Experimental(Provisional.Id)]
    public abstract IOperator CreateMatrix(SparseRows rows);

    /// <summary>
    /// Does the symbolic analysis of a sparsity pattern. The solver that is returned then factors every real symmetric
    /// matrix with that pattern.
    /// </summary>
    [Experimental(Provisional.Id)]
    public abstract ISparseSolver<double> Analyze(CliquePattern pattern);

    /// <summary>
    /// Returns a solver for the complex Hermitian matrices with a sparsity pattern. If it returns null, they are
    /// factored as real matrices of twice the size.
    /// </summary>
    [Experimental(Provisional.Id)]
    public virtual ISparseSolver<Complex>? AnalyzeHermitian(CliquePattern pattern) => null;

    /// <summary>
    /// Returns a solver for complex matrices without symmetry. These are only factored; their negative eigenvalues are
    /// never counted. A backend that returns null cannot compute resonances with a quality factor Q, or steady states.
    /// </summary>
    [Experimental(Provisional.Id)]
    public virtual ISparseSolver<Complex>? AnalyzeGeneral(CliquePattern pattern) => null;

    /// <summary>
    /// Returns the backend's Krylov method for operators without symmetry, or null to use the built-in Arnoldi method.
    /// </summary>
    internal virtual IDominantIteration? CreateDominantIteration() => null;

    /// <summary>
    /// Returns the backend's Krylov method for one eigenvalue search on double or <see cref="Complex"/>, or null to use
    /// the built-in Lanczos method.
    /// </summary>
    internal virtual IEigenIteration<T>? CreateIteration<T>() => null;

    /// <summary>
    /// Returns the backend's Krylov method for polynomially filtered operators, or null to use the built-in Lanczos
    /// method.
    /// </summary>
    internal virtual IFilteredIteration? CreateFilteredIteration() => null;

    /// <summary>
    /// Returns a complete eigensolver of the backend's own, or null if it has none. The checks compare the project's
    /// eigenvalue search with it.
    /// </summary>
    internal virtual IPlainEigensolver? CreatePlainEigensolver() => null;

    /// <summary>
    /// Cuts a graph into parts, given this rank's rows of its adjacency matrix. Returns the part of every node, or null
    /// if the caller must partition the graph itself.
    /// </summary>
    internal virtual int[]? PartitionGraph(SparseRows adjacency, int parts) => null;

    /// <summary>
    /// Returns a backend with the same arithmetic for a job that one thread of this rank does alone. The other ranks
    /// need not call this.
    /// </summary>
    internal virtual Backend Alone() => new LoneBackend(this);

    /// <summary>
    /// Returns a backend with the same arithmetic on this rank's group of <paramref name="size"/> consecutive ranks.
    /// The size must divide the number of ranks.
    /// </summary>
    internal virtual Backend Group(int size) => Alone();

    /// <summary>Frees what the backend holds.</summary>
    [Experimental(Provisional.Id)]
    protected virtual void Release()
    {
    }
}
