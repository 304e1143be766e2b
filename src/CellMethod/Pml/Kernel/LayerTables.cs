using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// The tables of the reference element that all cells of the perfectly matched layer share. They convert between a
/// cell's coefficients and its values at the layer's quadrature points, of which each corner (the part of a cell at one
/// vertex) has (p + 1)² at the polynomial order p.
/// </summary>
internal sealed class LayerTables<T>
    where T : unmanaged, ILanes<T>
{
    public LayerTables(IElement element)
    {
        CellShape shape = element.Shape;
        Rule = Quadrature.OnCorner(shape, element.Order + 1);
        Points = shape.Corners * Rule.Count;

        // The mirror in a corner's diagonal transposes its grid of points. The mirror of corner 0, applied to the whole
        // cell, also reverses the order of the corners.
        int side = element.Order + 1;
        int MirrorInCorner(int point) => point % side * side + point / side;
        int MirrorInCell(int point) =>
            (shape.Corners - point / Rule.Count) % shape.Corners * Rule.Count + MirrorInCorner(point % Rule.Count);

        DenseMatrix scalars = Values(element.Magnetic, shape), vectors = Values(element.Electric, shape);
        ScalarsByFunction = scalars.Transposed();
        MembersByFunction = vectors.Block(0, Rule.Count, 0, vectors.Columns / shape.Corners / 2).Transposed();
        Vector = new(vectors, Rule, new(Rule.Count, MirrorInCorner));
        Scalar = new(scalars, Rule, new(Points, MirrorInCell));
        RoughMass = RoughPart.Matrix(shape, element.Order, Rule, scalars);
        Roughness = new(RoughMass);
        Zeros = new(Points);
    }

    /// <summary>The quadrature rule of one corner.</summary>
    public Quadrature Rule { get; }

    /// <summary>The number of points in a whole cell.</summary>
    public int Points { get; }

    /// <summary>
    /// The values of the scalar field's basis, with a row for each function and a column for each point of a cell.
    /// </summary>
    public DenseMatrix ScalarsByFunction { get; }

    /// <summary>
    /// The values of the basis of one component of the vector field, with a column for each point of a corner. They are
    /// meaningful only if that basis is orthonormal.
    /// </summary>
    public DenseMatrix MembersByFunction { get; }

    public PointTransfer<T> Vector { get; }

    public PointTransfer<T> Scalar { get; }

    /// <summary>The mass matrix of the scalar's <see cref="RoughPart"/>, which the layer damps.</summary>
    public DenseMatrix RoughMass { get; }

    /// <summary><see cref="RoughMass"/>, packed for SIMD products.</summary>
    public SharedMatrix<T> Roughness { get; }

    /// <summary>
    /// A zero for each point, which stands for the rates along an axis that a batch of cells does not stretch.
    /// </summary>
    public PinnedArray<T> Zeros { get; }

    public PointTransfer<T> Of(FieldKind field) => field == FieldKind.Electric ? Vector : Scalar;

    /// <summary>
    /// Tabulates a basis, with a column for each function, and rows by corner, then component, then point.
    /// </summary>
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
