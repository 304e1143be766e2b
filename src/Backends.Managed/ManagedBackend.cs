using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using KiteVerify.Algebra.Factoring;
using KiteVerify.Algebra.Threads;

namespace KiteVerify.Backends.Managed;

/// <summary>
/// The backend for linear algebra that needs only .NET. It runs in one process on any number of threads, and factors
/// sparse matrices with the project's own multifrontal solver.
/// </summary>
public sealed class ManagedBackend : Backend
{
    private readonly ThreadTeam threads;

    /// <summary>Creates a backend that uses every core.</summary>
    public ManagedBackend()
        : this(Environment.ProcessorCount)
    {
    }

    /// <summary>
    /// Creates a backend that uses at most <paramref name="threads"/> threads. Results do not depend on their number.
    /// </summary>
    public ManagedBackend(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        this.threads = new ThreadTeam(threads);
    }

    /// <inheritdoc/>
    public override string Name => "managed";

    internal override IThreadTeam Threads => threads;

    internal override Backend Alone() => new ManagedBackend(1);

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override IOperator CreateMatrix(SparseRows rows) => new CsrMatrix(rows);

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override ISparseSolver<double> Analyze(CliquePattern pattern) =>
        new MultifrontalSolver<double>(pattern, threads);

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override ISparseSolver<Complex> AnalyzeHermitian(CliquePattern pattern) =>
        new MultifrontalSolver<Complex>(pattern, threads);

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override ISparseSolver<Complex> AnalyzeGeneral(CliquePattern pattern) =>
        new MultifrontalSolver<Complex>(pattern, threads, general: true);

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    protected override void Release() => threads.Dispose();
}
