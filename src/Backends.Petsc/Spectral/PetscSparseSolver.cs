using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Parallel;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// Assembles a sparse matrix from its "cliques", the dense matrices of single cells, and factors it through PETSc. It
/// uses CHOLMOD where the matrix is definite and on one MPI rank, and MUMPS otherwise. PETSc options with the prefix
/// -st_ reach the solves, and those with -inertia_ reach the counts of negative eigenvalues.
/// </summary>
internal sealed unsafe class PetscSparseSolver : ISparseSolver<double>
{
    // These are indices into MUMPS's array of controls, ICNTL.
    private const int Ordering = 7;
    private const int SerialRoot = 13;
    private const int ExtraWorkspace = 14;
    private const int DiscardFactors = 31;

    private readonly PetscSession session;
    private readonly CliquePattern pattern;
    private readonly bool useCholmod;
    private readonly int[] ownBounds;
    private readonly int[] otherBounds;

    /// <summary>
    /// Bounds the lengths of the rows, for PETSc's preallocation. Every MPI rank must call this, while holding
    /// <see cref="PetscRuntime.Gate"/>.
    /// </summary>
    public PetscSparseSolver(PetscSession session, CliquePattern pattern, ICommunicator communicator, bool hasCholmod)
    {
        this.session = session;
        this.pattern = pattern;
        useCholmod = hasCholmod && communicator.Size == 1;
        using var gather = new PetscMatrix(pattern.Gather(communicator));
        ownBounds = RowBounds(gather, sharedOnly: false, pattern.Range.Count);
        otherBounds = RowBounds(gather, sharedOnly: true, pattern.Range.Total - pattern.Range.Count);
    }

    /// <summary>Whether the matrices have no symmetry, and so are factored as L U.</summary>
    public bool IsGeneral { get; init; }

    private string Method => IsGeneral ? "lu" : "cholesky";

    public int? CountNegative(IEnumerable<double[]> cliques) => session.Run<int?>(() =>
    {
        using PetscHandle matrix = Assemble(cliques, definite: false);
        if (pattern.Range.Total == 0)
        {
            return 0;
        }

        using PetscHandle? solver = SetUp(matrix, "inertia_", "mumps", (SerialRoot, 1), (DiscardFactors, 1));
        if (solver is null)
        {
            return null;
        }

        Check(Ksp.KSPGetPC(solver, out nint preconditioner));
        Check(Ksp.PCFactorGetMatrix(preconditioner, out nint factor));
        Check(Mat.MatGetInertia(factor, out int negative, null, null));
        return negative;
    });

    public ISparseFactor<double>? Factor(IEnumerable<double[]> cliques, bool definite) => session.Run(() =>
    {
        using PetscHandle matrix = Assemble(cliques, definite);
        if (pattern.Range.Total == 0)
        {
            return new PetscFactor(null, pattern.Range);
        }

        PetscHandle? solver = SetUp(matrix, "st_", definite && useCholmod ? "cholmod" : "mumps");
        return solver is null ? null : new PetscFactor(solver, pattern.Range);
    });

    /// <summary>
    /// Factors a matrix and returns its solver. Returns null on a zero pivot, or if pivoting outgrows the workspace
    /// that MUMPS foresaw, even in a second attempt with more. Another shift of the eigenproblem cures either.
    /// </summary>
    private PetscHandle? SetUp(
        PetscHandle matrix, string prefix, string package, params (int Control, int Value)[] controls)
    {
        foreach (int percent in (int[])[20, 300])
        {
            var solver = new PetscHandle(Ksp.KSPCreate(PetscRuntime.Scope, out nint created), created);
            int failure = -1;
            try
            {
                // Approximate minimum degree suits plane meshes, and takes less time than MUMPS's own choice.
                failure =
                    SetUp(solver, matrix, prefix, package, [(Ordering, 0), (ExtraWorkspace, percent), .. controls]);
            }
            finally
            {
                if (failure != 0)
                {
                    solver.Dispose();
                }
            }

            if (failure != Ksp.FactorOutOfMemory)
            {
                return failure == 0 ? solver : null;
            }
        }

        return null;
    }

    /// <summary>
    /// Makes one attempt at the factorization. Returns PETSc's reason for a failure, or 0 on success.
    /// </summary>
    private int SetUp(
        PetscHandle solver, PetscHandle matrix, string prefix, string package, List<(int Control, int Value)> controls)
    {
        Check(Ksp.KSPSetOptionsPrefix(solver, prefix));
        Check(Ksp.KSPSetOperators(solver, matrix, matrix));
        Check(Ksp.KSPSetType(solver, "preonly"));
        Check(Ksp.KSPSetTolerances(solver, 1e-13, 0, Sys.Default, Sys.Default));
        Check(Ksp.KSPGetPC(solver, out nint preconditioner));
        Check(Ksp.PCSetType(preconditioner, Method));
        Check(Ksp.PCFactorSetMatSolverType(preconditioner, package));
        Check(Ksp.KSPSetFromOptions(solver));
        int stillDirect = 0;
        nint factor = 0;
        Check(Sys.PetscObjectTypeCompare(preconditioner, Method, &stillDirect));
        if (stillDirect != 0)
        {
            Check(Ksp.PCFactorSetUpMatSolverType(preconditioner));
            Check(Ksp.PCFactorGetMatrix(preconditioner, out factor));
            foreach (var (control, value) in controls)
            {
                Check(Mat.MatMumpsSetIcntl(factor, control, value));
            }
        }

        Check(Ksp.KSPSetUp(solver));
        Check(Ksp.PCGetFailedReason(preconditioner, out int failure));
        if (failure == Ksp.FactorOutOfMemory && (factor == 0 || MumpsStatus(factor) is -5 or -7 or -13))
        {
            throw new ComputationException(
                "The factorization could not allocate its memory. Use more machines, a lower order or a coarser mesh.");
        }

        return failure;
    }

    /// <summary>Returns MUMPS's status INFOG(1), in which −5, −7 and −13 mean failed allocations.</summary>
    private static int MumpsStatus(nint factor)
    {
        Check(Mat.MatMumpsGetInfog(factor, 1, out int status));
        return status;
    }

    private PetscHandle Assemble(IEnumerable<double[]> cliques, bool definite)
    {
        PetscHandle matrix = PetscMatrix.Allocate(pattern.Range, pattern.Range, ownBounds, otherBounds);
        foreach (var (clique, values) in cliques.Index())
        {
            Check(Mat.MatSetValues(
                matrix, pattern.CliqueSize, pattern[clique], pattern.CliqueSize, pattern[clique],
                values, Vec.AddValues));
        }

        PetscMatrix.Assemble(matrix);
        Check(Mat.MatSetOption(matrix, definite ? Mat.PositiveDefinite : Mat.Symmetric, IsGeneral ? 0 : 1));
        return matrix;
    }

    /// <summary>
    /// Returns an upper bound on the entries of each of this rank's rows. A row is no longer than its cliques together.
    /// With <paramref name="sharedOnly"/> the bound is for the other ranks' columns, which only a clique with another
    /// rank's unknowns reaches.
    /// </summary>
    private int[] RowBounds(PetscMatrix gather, bool sharedOnly, int columns)
    {
        double[] widths = new double[pattern.Unknowns.Length], sums = new double[pattern.Range.Count];
        for (int clique = 0; clique < pattern.Count; clique++)
        {
            bool counts = !sharedOnly;
            foreach (int unknown in pattern[clique])
            {
                counts |= unknown >= 0 && !pattern.Range.Contains(unknown);
            }

            widths.AsSpan(clique * pattern.CliqueSize, pattern.CliqueSize).Fill(counts ? pattern.CliqueSize : 0);
        }

        gather.ApplyTransposed(widths, sums);
        return Array.ConvertAll(sums, sum => Math.Min((int)sum, columns));
    }
}
