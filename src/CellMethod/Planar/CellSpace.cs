using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The reference space of the field that lives on the mesh's own (primal) cells and jumps between them. The dual edges,
/// from a cell's centroid to its edge midpoints, cut it into one corner at each vertex. The functions are polynomials
/// on each corner and are continuous across the dual edges; for vectors, the tangential part is. The standard element
/// uses this space for its scalar, and the swapped element for its vector.
/// </summary>
/// <param name="basis">The polynomials of one corner.</param>
/// <param name="expansion">
/// An orthonormal row for each function of the space. It holds the function's coefficients by corner, then by
/// component, then by polynomial of the basis.
/// </param>
internal sealed class CellSpace(MirrorBasis basis, DenseMatrix expansion) : IReferenceSpace
{
    public int Size => expansion.Rows;

    public int Components { get; } = expansion.Columns / (basis.Shape.Corners * basis.Size);

    public bool IsOrthonormal => Components == 1;

    public DenseMatrix Expansion => expansion;

    public IReadOnlyList<DofPlace> Places { get; } =
        [.. Enumerable.Range(0, expansion.Rows).Select(i => new DofPlace(DofEntity.Cell, 0, i))];

    public DenseMatrix FromConforming { get; } = DenseMatrix.Identity(expansion.Rows);

    /// <summary>
    /// Builds the space of all piecewise polynomials of degree p that agree at p + 1 points of each dual edge, as the
    /// null space of those constraints.
    /// </summary>
    /// <param name="components">1 for a scalar, or 2 for a vector.</param>
    public static CellSpace Continuous(MirrorBasis basis, int components)
    {
        CellShape shape = basis.Shape;
        int perCorner = components * basis.Size;
        var constraints = new DenseMatrix(shape.Corners * basis.Modes, shape.Corners * perCorner);
        for (int side = 0; side < 2; side++)
        {
            DenseMatrix trace = basis.Sample(Quadrature.OnDualEdge(shape, side, basis.Modes));
            Point tangent = shape.Centre - CellShape.OnSide(side, 0.5);
            double[] shares = components == 1 ? [1] : [tangent.X, tangent.Y];
            for (int edge = 0; edge < shape.Corners; edge++)
            {
                int first = (side == 0 ? edge : shape.Next(edge)) * perCorner;
                for (int component = 0; component < components; component++)
                {
                    constraints.Add((side == 0 ? 1 : -1) * shares[component], trace, edge * basis.Modes,
                        first + component * basis.Size);
                }
            }
        }

        IEnumerable<double[]> rows =
            Enumerable.Range(0, constraints.Rows).Select(row => constraints.Row(row).ToArray());
        return new(basis, DenseMatrix.FromRows(constraints.Columns, Orthonormal.Complement(constraints.Columns, rows)));
    }

    public (int First, int Count) Support(int corner) => (0, Size);

    public void Evaluate(int corner, Point xi, Span<double> values)
    {
        Span<double> members = stackalloc double[basis.Size];
        basis.Evaluate(xi, members);
        for (int component = 0; component < Components; component++)
        {
            for (int i = 0; i < Size; i++)
            {
                values[component * Size + i] = VectorMath.Dot(members, expansion.Row(i)[Offset(corner, component)..]);
            }
        }
    }

    public DenseMatrix Gram(int corner, int rowComponent, int columnComponent) =>
        expansion.Block(0, Size, Offset(corner, rowComponent), basis.Size)
            * expansion.Block(0, Size, Offset(corner, columnComponent), basis.Size).Transposed();

    /// <summary>Returns the column of the expansion at which one component on one corner begins.</summary>
    private int Offset(int corner, int component) => (corner * Components + component) * basis.Size;
}
