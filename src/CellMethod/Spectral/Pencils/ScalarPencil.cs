using System.Buffers;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// C M_ε⁻¹ Cᵀ f = λ M_μ f. At a shift θ each cell eliminates its scalars with D = K − θ M_μ and leaves its block of the
/// multiplier system Z = S − B D⁻¹ Bᵀ. With swapped spaces there is nothing to eliminate, and the blocks sum to C M_ε⁻¹ Cᵀ − θ M_μ.
/// </summary>
internal sealed class ScalarPencil : IPencil
{
    private const int CellsAtOnce = 512;

    private readonly AssembledOperators operators;
    private readonly ISparseSolver solver;

    public ScalarPencil(IDiscretization discretization, Backend backend, AssembledOperators operators, Func<BlockPattern, ISparseSolver> createSolver)
    {
        this.operators = operators;
        Scale = SpectralScale.Of(discretization.System);
        Mass = new(operators.Mass(FieldKind.Scalar), backend.Communicator);
        Matrices = new(discretization);
        Layout = new(discretization, backend);
        solver = createSolver(Layout.Pattern);
    }

    public int Dimension => Mass.Range.Total;

    public int ZeroModes => Scale.ZeroModes;

    public SpectralScale Scale { get; }

    public MassProduct Mass { get; }

    public CellMatrices Matrices { get; }

    public CellLayout Layout { get; }

    public void ApplyStiffness(ReadOnlySpan<double> x, Span<double> y) => operators.ApplyStiffness(FieldKind.Scalar, x, y);

    /// <summary>neg(D) + neg(Z), since S is positive definite.</summary>
    public double CountBelow(double bound)
    {
        double[] negatives = new double[Layout.Cells];
        double shared = solver.CountNegative(Condense(bound, negatives, fronts: null));
        return shared + Total(negatives);
    }

    public IShiftInverse? Invert(double shift)
    {
        double[] negatives = new double[Layout.Cells];
        var fronts = new Front[Layout.Cells];
        if (solver.Factor(Condense(shift, negatives, fronts), definite: shift < 0) is not { } factor)
        {
            return null;
        }

        var inverse = new ScalarInverse(this, shift, fronts, factor);
        if (double.IsNaN(Total(negatives)) || !inverse.Calibrate())
        {
            inverse.Dispose();
            return null;
        }

        return inverse;
    }

    public void Dispose() => Layout.Dispose();

    private double Total(double[] byCell)
    {
        double sum = 0;
        foreach (double value in byCell)
        {
            sum += value;
        }

        return Mass.Communicator.Sum(sum);
    }

    private IEnumerable<DenseMatrix> Condense(double shift, double[] negatives, Front[]? fronts)
    {
        var blocks = new DenseMatrix[CellsAtOnce];
        for (int first = 0; first < Layout.Cells; first += CellsAtOnce)
        {
            int end = Math.Min(first + CellsAtOnce, Layout.Cells);
            Layout.ForCells(first, end, position => blocks[position % CellsAtOnce] = Condense(position, shift, negatives, fronts));
            for (int position = first; position < end; position++)
            {
                yield return blocks[position % CellsAtOnce];
            }
        }
    }

    private DenseMatrix Condense(int position, double shift, double[] negatives, Front[]? fronts)
    {
        int size = Matrices.Size, pivots = Layout.Private;
        double[] matrix = ArrayPool<double>.Shared.Rent(size * size);
        Matrices.Stiffness(position, matrix.AsSpan(0, size * size));
        Matrices.AddScalarMass(position, -shift, matrix);
        negatives[position] = Front.Eliminate(matrix, size, pivots);
        fronts?[position] = new(matrix, size, pivots);
        var block = new DenseMatrix(Layout.Shared, Layout.Shared);
        for (int i = 0; i < block.Rows; i++)
        {
            for (int j = i; j < block.Rows; j++)
            {
                block[i, j] = block[j, i] = matrix[(pivots + i) * size + pivots + j];
            }
        }

        ArrayPool<double>.Shared.Return(matrix);
        return block;
    }
}
