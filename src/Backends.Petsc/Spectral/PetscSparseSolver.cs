using KiteVerify.CellMethod.Spectral;
using static KiteVerify.Backends.Petsc.PetscErrors;

namespace KiteVerify.Backends.Petsc;

/// <summary>
/// Factors the shared system: with CHOLMOD where it is definite and on one rank, otherwise with MUMPS.
/// Options with the prefix -st_ reach the solves, and those with -inertia_ the counts.
/// </summary>
internal sealed unsafe class PetscSparseSolver(BlockPattern pattern, bool useCholmod) : ISparseSolver
{
    // MUMPS's ICNTL numbers.
    private const int Ordering = 7;
    private const int SerialRoot = 13;
    private const int ExtraWorkspace = 14;
    private const int DiscardFactors = 31;

    public double CountNegative(IEnumerable<DenseMatrix> blocks)
    {
        using PetscHandle matrix = Assemble(blocks, definite: false);
        if (pattern.Range.Total == 0)
        {
            return 0;
        }

        using PetscHandle? solver = SetUp(matrix, "inertia_", "mumps", (SerialRoot, 1), (DiscardFactors, 1));
        if (solver is null)
        {
            return double.NaN;
        }

        Check(Ksp.KSPGetPC(solver, out nint preconditioner));
        Check(Ksp.PCFactorGetMatrix(preconditioner, out nint factor));
        Check(Mat.MatGetInertia(factor, out int negative, null, null));
        return negative;
    }

    public ISparseFactor? Factor(IEnumerable<DenseMatrix> blocks, bool definite)
    {
        using PetscHandle matrix = Assemble(blocks, definite);
        if (pattern.Range.Total == 0)
        {
            return new PetscFactor(null, pattern.Range);
        }

        PetscHandle? solver = SetUp(matrix, "st_", definite && useCholmod ? "cholmod" : "mumps");
        return solver is null ? null : new PetscFactor(solver, pattern.Range);
    }

    /// <summary>Null on a zero pivot, or if pivoting twice outgrows the workspace that MUMPS foresaw: another shift cures either.</summary>
    private static PetscHandle? SetUp(PetscHandle matrix, string prefix, string package, params (int Control, int Value)[] controls)
    {
        foreach (int percent in (int[])[20, 300])
        {
            var solver = new PetscHandle(Ksp.KSPCreate(PetscRuntime.World, out nint created), created);
            int failure = -1;
            try
            {
                // Approximate minimum degree suits plane meshes, and takes less time than MUMPS's own choice.
                failure = SetUp(solver, matrix, prefix, package, [(Ordering, 0), (ExtraWorkspace, percent), .. controls]);
            }
            finally
            {
                (failure == 0 ? null : solver)?.Dispose();
            }

            if (failure != Ksp.FactorOutOfMemory)
            {
                return failure == 0 ? solver : null;
            }
        }

        return null;
    }

    private static int SetUp(PetscHandle solver, PetscHandle matrix, string prefix, string package, List<(int Control, int Value)> controls)
    {
        Check(Ksp.KSPSetOptionsPrefix(solver, prefix));
        Check(Ksp.KSPSetOperators(solver, matrix, matrix));
        Check(Ksp.KSPSetType(solver, "preonly"));
        Check(Ksp.KSPSetTolerances(solver, 1e-13, 0, Sys.Default, Sys.Default));
        Check(Ksp.KSPGetPC(solver, out nint preconditioner));
        Check(Ksp.PCSetType(preconditioner, "cholesky"));
        Check(Ksp.PCFactorSetMatSolverType(preconditioner, package));
        Check(Ksp.KSPSetFromOptions(solver));
        int stillCholesky = 0;
        nint factor = 0;
        Check(Sys.PetscObjectTypeCompare(preconditioner, "cholesky", &stillCholesky));
        if (stillCholesky != 0)
        {
            Check(Ksp.PCFactorSetUpMatSolverType(preconditioner));
            Check(Ksp.PCFactorGetMatrix(preconditioner, out factor));
            controls.ForEach(setting => Check(Mat.MatMumpsSetIcntl(factor, setting.Control, setting.Value)));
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

    /// <summary>INFOG(1): −5, −7 and −13 are failed allocations.</summary>
    private static int MumpsStatus(nint factor)
    {
        Check(Mat.MatMumpsGetInfog(factor, 1, out int status));
        return status;
    }

    private PetscHandle Assemble(IEnumerable<DenseMatrix> blocks, bool definite)
    {
        IndexRange range = pattern.Range;
        PetscHandle matrix = PetscMatrix.Allocate(
            range, range, RowBounds(sharedOnly: false, range.Count), RowBounds(sharedOnly: true, range.Total - range.Count));
        foreach (var (block, values) in blocks.Index())
        {
            Check(Mat.MatSetValues(
                matrix, pattern.BlockSize, pattern[block], pattern.BlockSize, pattern[block], values.Values, Vec.AddValues));
        }

        PetscMatrix.Assemble(matrix);
        Check(Mat.MatSetOption(matrix, definite ? Mat.PositiveDefinite : Mat.Symmetric, 1));
        return matrix;
    }

    /// <summary>
    /// A row is no longer than its blocks together. Only a block with another rank's unknowns reaches other ranks' columns.
    /// </summary>
    private int[] RowBounds(bool sharedOnly, int columns)
    {
        double[] widths = new double[pattern.Unknowns.Length], sums = new double[pattern.Range.Count];
        for (int block = 0; block < pattern.Blocks; block++)
        {
            bool counts = !sharedOnly;
            foreach (int unknown in pattern[block])
            {
                counts |= unknown >= 0 && !pattern.Range.Contains(unknown);
            }

            widths.AsSpan(block * pattern.BlockSize, pattern.BlockSize).Fill(counts ? pattern.BlockSize : 0);
        }

        pattern.Gather.ApplyTransposed(widths, sums);
        return Array.ConvertAll(sums, sum => Math.Min((int)sum, columns));
    }
}
