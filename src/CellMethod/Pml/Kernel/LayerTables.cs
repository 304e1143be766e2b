using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// The ways between a cell's coefficients and its values at the layer's quadrature points, shared by all batches.
/// </summary>
internal sealed class LayerTables<T>
    where T : unmanaged, ILanes<T>
{
    public LayerTables(IElement element)
    {
        CellShape shape = element.Shape;
        Rule = Quadrature.OnCorner(shape, element.Order + 1);
        Points = shape.Corners * Rule.Count;

        // A corner's mirror transposes its grid of points. That of corner 0 also reverses the order of the corners.
        int side = element.Order + 1;
        int InCorner(int point) => point % side * side + point / side;
        int InCell(int point) =>
            (shape.Corners - point / Rule.Count) % shape.Corners * Rule.Count + InCorner(point % Rule.Count);

        DenseMatrix scalars = Values(element.Magnetic, shape), vectors = Values(element.Electric, shape);
        ScalarsByFunction = scalars.Transposed();
        MembersByFunction = vectors.Block(0, Rule.Count, 0, vectors.Columns / shape.Corners / 2).Transposed();
        Vector = new(vectors, Rule, new(Rule.Count, InCorner));
        Scalar = new(scalars, Rule, new(Points, InCell));
        RoughMass = RoughPart.Matrix(shape, element.Order, Rule, scalars);
        Roughness = new(RoughMass);
        Zeros = new(Points);
    }

    public Quadrature Rule { get; }

    /// <summary>Of a whole cell.</summary>
    public int Points { get; }

    /// <summary>The scalar's functions at the points of a cell.</summary>
    public DenseMatrix ScalarsByFunction { get; }

    /// <summary>Those of one component of an orthonormal vector, at the points of a corner.</summary>
    public DenseMatrix MembersByFunction { get; }

    public PointTransfer<T> Vector { get; }

    public PointTransfer<T> Scalar { get; }

    public DenseMatrix RoughMass { get; }

    public SharedMatrix<T> Roughness { get; }

    /// <summary>The rates of a direction that a batch does not stretch.</summary>
    public PinnedArray<T> Zeros { get; }

    public PointTransfer<T> Of(FieldKind field) => field == FieldKind.Electric ? Vector : Scalar;

    private DenseMatrix Values(IReferenceSpace space, CellShape shape)
    {
        var table = new SpaceTable(space, shape, Rule.Points);
        var values = new DenseMatrix(space.Components * Points, space.Size);
        for (int row = 0; row < values.Rows; row++)
        {
            var (corner, component) = Math.DivRem(row / Rule.Count, space.Components);
            table.Values(corner, row % Rule.Count, component).CopyTo(values.Row(row)[space.Support(corner).First..]);
        }

        return values;
    }
}
