using System.Numerics;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The scalar form of the plane eigenproblem, C M_ε⁻¹ Cᵀ f = λ M_μ f, with the discrete curl C, the masses M and
/// λ = ω². It gives the eigenvalue search its shifted inverses and its counts, without forming the matrix on the left.
/// That matrix is K − Bᵀ S⁻¹ B, where K is block diagonal by cell and S is the matrix of the Lagrange multipliers that
/// join the vector field across edges. At a shift θ each cell eliminates its scalars with D = K − θ M_μ, which leaves
/// its clique (its dense share) of the multipliers' system Z = S − B D⁻¹ Bᵀ. Only Z is factored as a sparse matrix.
/// With swapped spaces there is nothing to eliminate, and the cliques sum to C M_ε⁻¹ Cᵀ − θ M_μ.
/// </summary>
internal sealed class ScalarPencil<T> : IPencil<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly IDiscretization discretization;
    private readonly Backend backend;
    private readonly AssembledOperators<T> operators;
    private readonly ISparseSolver<T> solver;

    // These are kept only by a pencil that moves from one Bloch vector to the next.
    private WaveSystem? moved;
    private AssembledOperators<T>? movedOperators;
    private CondensedCells<T>? belowZero;
    private ScalarInverse<T>? resting;

    public ScalarPencil(IDiscretization discretization, Backend backend, AssembledOperators<T> operators)
    {
        this.discretization = discretization;
        this.backend = backend;
        this.operators = operators;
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

    /// <summary>
    /// The inverse at the shift below zero from which the lowest eigenvalues are sought, or null if its factorization
    /// broke down. Use it only after <see cref="MoveTo"/>.
    /// </summary>
    public ScalarInverse<T>? Resting
    {
        get
        {
            if (resting is null)
            {
                belowZero ??= new(Matrices, Cells, -Scale.Lowest, solves: true, reused: true);
                resting = Invert(belowZero, keep: true);
            }

            return resting;
        }
    }

    /// <summary>Changes the Bloch vector. The symbolic factorization and the cells' matrices stay.</summary>
    public void MoveTo(Point bloch)
    {
        Forget();
        moved = discretization.System with { Bloch = bloch };
        Scale = SpectralScale.Of(moved);
        Cells.Phases.MoveTo(bloch);
    }

    public void ApplyStiffness(ReadOnlySpan<T> x, Span<T> y)
    {
        if (moved is null)
        {
            operators.ApplyStiffness(FieldKind.Magnetic, x, y);
            return;
        }

        movedOperators ??= new(new Discretization(moved, discretization.Element, discretization.Partition), backend);
        movedOperators.ApplyStiffness(FieldKind.Magnetic, x, y);
    }

    /// <summary>
    /// Returns the number of eigenvalues below a bound, or NaN if the factorization breaks down. S is positive
    /// definite, so by Haynsworth's inertia formula that is the number of negative pivots of D and of Z at θ = bound.
    /// </summary>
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

    /// <summary>Releases what belongs to the last Bloch vector.</summary>
    private void Forget()
    {
        resting?.Factor.Dispose();
        movedOperators?.Dispose();
        resting = null;
        movedOperators = null;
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
