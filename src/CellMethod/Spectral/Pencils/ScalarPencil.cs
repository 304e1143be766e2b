using System.Numerics;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// C M_ε⁻¹ Cᵀ f = λ M_μ f. At a shift θ each cell eliminates its scalars with D = K − θ M_μ and leaves its
/// clique of the multiplier system Z = S − B D⁻¹ Bᵀ. With swapped spaces there is nothing to eliminate, and the
/// cliques sum to C M_ε⁻¹ Cᵀ − θ M_μ.
/// </summary>
internal sealed class ScalarPencil<T> : IPencil<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly IDiscretization discretization;
    private readonly Backend backend;
    private readonly AssembledOperators<T> operators;
    private readonly ISparseSolver<T> solver;

    // What a pencil that moves from one Bloch vector to the next keeps.
    private WaveSystem? moved;
    private AssembledOperators<T>? movedOperators;
    private CondensedCells<T>? belowZero;
    private ScalarInverse<T>? resting;

    public ScalarPencil(IDiscretization discretization, Backend backend, AssembledOperators<T> operators)
    {
        (this.discretization, this.backend, this.operators) = (discretization, backend, operators);
        Scale = SpectralScale.Of(discretization.System);
        Cells = new(discretization, backend);
        Matrices = new(discretization, Cells.Threads);
        IOperator<T> mass = Cells.Private > 0
            ? new ScalarMass<T>(Matrices, Cells)
            : backend.CreateMatrix<T>(discretization.AssembleMass(FieldKind.Magnetic));
        Mass = new(mass, backend.Communicator, Cells.Threads);
        solver = backend.Analyze<T>(Cells.Pattern);
    }

    public int Dimension => Mass.Range.Total;

    public int ZeroModes => Scale.ZeroModes;

    public SpectralScale Scale { get; private set; }

    public MassProduct<T> Mass { get; }

    public CellMatrices Matrices { get; }

    public CellVectors<T> Cells { get; }

    /// <summary>The inverse at the shift from which the lowest eigenvalues are sought. Only after a move.</summary>
    public ScalarInverse<T>? Resting =>
        resting ??= Invert(belowZero ??= new(Matrices, Cells, -Scale.Lowest, solves: true, reused: true), keep: true);

    /// <summary>Takes another Bloch vector. The symbolic factorization and the cells' matrices stay.</summary>
    public void MoveTo(Point bloch)
    {
        Forget();
        moved = discretization.System with { Bloch = bloch };
        Scale = SpectralScale.Of(moved);
        Cells.Phases.MoveTo(bloch);
    }

    public void ApplyStiffness(ReadOnlySpan<T> x, Span<T> y) => (moved is null ? operators
        : movedOperators ??= new(new Discretization(moved, discretization.Element, discretization.Partition), backend))
        .ApplyStiffness(FieldKind.Magnetic, x, y);

    /// <summary>neg(D) + neg(Z), since S is positive definite.</summary>
    public double CountBelow(double bound)
    {
        var cells = new CondensedCells<T>(Matrices, Cells, bound, solves: false);
        return (solver.CountNegative(cells) ?? double.NaN) + Mass.Communicator.Sum(cells.Negatives);
    }

    public IShiftInverse<T>? Invert(double shift) => moved is not null && shift == -Scale.Lowest
        ? Resting
        : Invert(new(Matrices, Cells, shift, solves: true), keep: false);

    public void Dispose()
    {
        Forget();
        Cells.Dispose();
        Mass.Matrix.Dispose();
    }

    private void Forget()
    {
        resting?.Factor.Dispose();
        movedOperators?.Dispose();
        (resting, movedOperators) = (null, null);
    }

    private ScalarInverse<T>? Invert(CondensedCells<T> cells, bool keep)
    {
        if (solver.Factor(cells, definite: cells.Shift < 0) is not { } factor)
        {
            return null;
        }

        var inverse = new ScalarInverse<T>(this, cells, factor) { IsKept = keep };
        if (double.IsNaN(Mass.Communicator.Sum(cells.Negatives)) || !inverse.Calibrate())
        {
            factor.Dispose();
            return null;
        }

        return inverse;
    }
}
