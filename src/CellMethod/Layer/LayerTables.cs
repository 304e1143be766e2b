using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>The ways between a cell's coefficients and its values at the layer's quadrature points, shared by all blocks.</summary>
internal sealed unsafe class LayerTables<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Transfer[] vector;
    private readonly Transfer scalar;

    public LayerTables(IElement element)
    {
        CellShape shape = element.Shape;
        Rule = Quadrature.OnCorner(shape, element.Order + 1);
        var vectors = new SpaceTable(element.Vector, shape, Rule.Points);
        var scalars = new SpaceTable(element.Scalar, shape, Rule.Points);
        vector = [.. Enumerable.Range(0, 2 * shape.Corners).Select(part => new Transfer(Values(vectors, part / 2, part % 2), Rule.Weights))];
        var onCell = new DenseMatrix(shape.Corners * Rule.Count, element.Scalar.Size);
        for (int corner = 0; corner < shape.Corners; corner++)
        {
            onCell.Add(1, Values(scalars, corner, 0), corner * Rule.Count);
        }

        scalar = new(onCell, Rule.Weights);
        Roughness = new(RoughPart.Matrix(shape, element.Order, Rule, onCell));
    }

    public Quadrature Rule { get; }

    public Transfer Scalar => scalar;

    public SharedMatrix<T> Roughness { get; }

    public Transfer Vector(int corner, int component) => vector[2 * corner + component];

    private DenseMatrix Values(SpaceTable table, int corner, int component)
    {
        var values = new DenseMatrix(Rule.Count, table.Space.Size);
        for (int q = 0; q < Rule.Count; q++)
        {
            table.Values(corner, q, component).CopyTo(values.Row(q)[table.Space.Support(corner).First..]);
        }

        return values;
    }

    /// <summary>Evaluation at points and its transpose with weights, over the functions that do not vanish there.</summary>
    internal sealed class Transfer
    {
        private readonly int first;
        private readonly SharedMatrix<T> evaluate;
        private readonly SharedMatrix<T> test;

        public Transfer(DenseMatrix values, double[] weights)
        {
            int[] used = [.. Enumerable.Range(0, values.Columns).Where(i => Enumerable.Range(0, values.Rows).Any(q => values[q, i] != 0))];
            first = used[0];
            DenseMatrix block = values.Block(0, values.Rows, first, used[^1] - first + 1);
            evaluate = new(block);
            test = new(DenseMatrix.Create(block.Columns, block.Rows, (i, q) => weights[q % weights.Length] * block[q, i]));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Evaluate(T* coefficients, T* atPoints, T* later, int laterCount) =>
            evaluate.Multiply(coefficients + first, atPoints, later, laterCount);

        /// <summary>load_i += ∫ value φ_i dξ.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTested(T* atPoints, T* scratch, T* load, T* later, int laterCount)
        {
            test.Multiply(atPoints, scratch, later, laterCount);
            LaneMath<T>.AddScaled(load + first, T.Broadcast(1), scratch, test.Rows);
        }
    }
}
