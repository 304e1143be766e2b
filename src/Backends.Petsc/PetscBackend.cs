using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using KiteVerify.Algebra.Factoring;
using KiteVerify.Algebra.Sparse;
using KiteVerify.Algebra.Threads;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Parallel;
using KiteVerify.Backends.Petsc.Runtime;
using KiteVerify.Backends.Petsc.Spectral;

namespace KiteVerify.Backends.Petsc;

/// <summary>
/// The backend on PETSc and SLEPc, alone or on all ranks of an MPI job. Every rank must make the same calls.
/// A process may create any number of them, on any threads; their calls take turns.
/// </summary>
public sealed class PetscBackend : Backend
{
    /// <summary>
    /// From this size on MUMPS gets only the borders between ranks, as its solves on small fronts do not scale.
    /// </summary>
    private const int LargeSystem = 10_000;

    private readonly PetscSession session;
    private readonly PetscBuild build;
    private readonly MpiCommunicator? ranks;
    private readonly ThreadTeam threads;

    /// <summary>
    /// Throws <see cref="InputException"/>, with the remedy, if PETSc is missing or of an unsupported build.
    /// </summary>
    /// <param name="options">
    /// As on PETSc's command line. Those for the whole process, such as -log_view, count only in the first backend.
    /// </param>
    /// <param name="threads">Threads on each rank. By default one, as ranks are this backend's parallelism.</param>
    public PetscBackend(IEnumerable<string>? options = null, int? threads = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));
        string[] words = [.. options ?? []];
        build = PetscRuntime.Start(words);
        session = new(words);
        ranks = new();
        this.threads = new(threads ?? 1);
    }

    private PetscBackend(PetscBackend whole, MpiCommunicator? group) =>
        (build, session, ranks, threads) =
            (whole.build, whole.session with { Group = group?.Handle ?? PetscRuntime.Self }, group, new(1));

    /// <inheritdoc/>
    public override string Name => "petsc";

    internal override ICommunicator Communicator => (ICommunicator?)ranks ?? SingleRank.Instance;

    internal override IThreadTeam Threads => threads;

    internal override bool KeepsCopies => true;

    internal override Backend Alone() => new PetscBackend(this, group: null);

    internal override Backend Group(int size) => new PetscBackend(this, size > 1 ? ranks?.Group(size) : null);

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override IOperator CreateMatrix(SparseRows rows) => session.Run(() => new PetscMatrix(rows));

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override ISparseSolver<double> Analyze(CliquePattern pattern)
    {
        build.RequirePackage("mumps", "counting eigenvalues");
        bool chosen = session.Options.Any(option =>
            option.StartsWith("-st_", StringComparison.Ordinal)
                || option.StartsWith("-inertia_", StringComparison.Ordinal));
        return Communicator.Size > 1 && pattern.Range.Total >= LargeSystem && !chosen
            ? new Substructures(pattern, this, Whole)
            : Whole(pattern);

        PetscSparseSolver Whole(CliquePattern system) =>
            session.Run(() => new PetscSparseSolver(session, system, Communicator, build.HasCholmod));
    }

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    public override ISparseSolver<Complex> AnalyzeGeneral(CliquePattern pattern)
    {
        build.RequirePackage("mumps", "the frequency domain");
        return RealPairs.Analyze(pattern, pairs => session.Run(
            () => new PetscSparseSolver(session, pairs, Communicator, hasCholmod: false) { IsGeneral = true }));
    }

    internal override IDominantIteration CreateDominantIteration() => new DominantKrylovSchur(session);

    internal override IEigenIteration<T>? CreateIteration<T>() =>
        session.Run(() => new KrylovSchur(session)) as IEigenIteration<T>;

    internal override IFilteredIteration CreateFilteredIteration() =>
        session.Run(() => new FilteredKrylovSchur(session));

    internal override IPlainEigensolver CreatePlainEigensolver()
    {
        build.RequirePackage("mumps", "counting eigenvalues");
        return new SpectrumSlicing(session);
    }

    internal override int[]? PartitionGraph(SparseRows adjacency, int parts) =>
        session.Run(() => GraphPartitioner.Split(adjacency, parts, build));

    /// <inheritdoc/>
    [Experimental(Provisional.Id)]
    protected override void Release() => threads.Dispose();
}
