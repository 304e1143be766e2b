using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// A sparse matrix that PETSc has factored, held as a linear solver (KSP) that is ready to solve. The solver is null
/// for a system without unknowns, such as that of a single cell.
/// </summary>
internal sealed unsafe class PetscFactor(PetscHandle? solver, IndexRange range) : ISparseFactor<double>
{
    private readonly SpanVector source = SpanVector.Spread(range);
    private readonly SpanVector target = SpanVector.Spread(range);
    private readonly double[] rightSide = new double[range.Count];

    public void Solve(Span<double> values)
    {
        if (solver is null)
        {
            return;
        }

        values.CopyTo(rightSide);
        SpanVector.Apply(&Ksp.KSPSolve, solver, source, rightSide, target, values);
        Check(Ksp.KSPGetConvergedReason(solver, out int reason));
        if (reason < 0)
        {
            throw new ComputationException(
                FormattableString.Invariant($"PETSc's linear solver did not converge (KSPConvergedReason {reason}). ")
                + "Leave out the -st_ options to factor directly.");
        }
    }

    /// <summary>Describes the solver on a PETSc viewer, as -eps_view asks, and returns PETSc's error code.</summary>
    public int View(nint viewer) => solver is null ? 0 : Ksp.KSPView(solver, viewer);

    public void Dispose()
    {
        solver?.Dispose();
        source.Dispose();
        target.Dispose();
    }
}
