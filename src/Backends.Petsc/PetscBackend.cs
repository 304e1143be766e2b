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
/// The backend that does the linear algebra with PETSc and SLEPc, in one process or on all processes ("ranks") of an
/// MPI job. Every rank must make the same calls. A process may create any number of these backends, on any threads;
/// their calls take turns.
/// </summary>
public sealed class PetscBackend : Backend
{
    /// <summary>
    /// From this number of unknowns on, the direct solver MUMPS gets only the unknowns on the borders between ranks,
    /// because its solves on small dense blocks do not scale. Each rank eliminates the rest itself.
    /// </summary>
    private const int LargeSystem = 10_000;

    private readonly PetscSession session;
    private readonly PetscBuild build;
    private readonly MpiCommunicator? ranks;
    private readonly ThreadTeam threads;

    /// <summary>
    /// Starts PETSc if it has not started. Throws <see cref="InputException"/>, with the remedy, if PETSc is missing or
    /// of an unsupported build.
    /// </summary>
    /// <param name="options">
    /// Options as on PETSc's command line. Those for the whole process, such as -log_view, count only in the first
    /// backend.
    /// </param>
    /// <param name="threads">
    /// The number of threads on each rank. The default is one, since this backend gets its parallelism from ranks.
    /// </param>
    public PetscBackend(IEnumerable<string>? options = null, int? threads = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));
        string[] words = [.. options ?? []];
        build = PetscRuntime.Start(words);
        session = new(words);
        ranks = new();
        this.threads = new(threads ?? 1);
    }

    /// <summary>
    /// Creates a backend with one thread and the same options, on a group of ranks or, with null, on this rank alone.
    /// </summary>
    private PetscBackend(PetscBackend whole, MpiCommunicator? group)
    {
        build = whole.build;
        session = whole.session with { Group = group?.Handle ?? PetscRuntime.Self };
        ranks = group;
        threads = new(1);
    }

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
        bool userChoseSolver = session.Options.Any(option =>
            option.StartsWith("-st_", StringComparison.Ordinal)
                || option.StartsWith("-inertia_", StringComparison.Ordinal));
        return Communicator.Size > 1 && pattern.Range.Total >= LargeSystem && !userChoseSolver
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
