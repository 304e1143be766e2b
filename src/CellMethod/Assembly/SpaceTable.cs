using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// The values of a space's basis functions at some reference points, usually those of a quadrature rule. The same
/// points are taken on every corner, the part of a cell at one vertex. The table serves to integrate masses and
/// sources, and to evaluate fields.
/// </summary>
internal sealed class SpaceTable
{
    private readonly DenseMatrix[] byCorner;
    private DenseMatrix[]? transposed;

    public SpaceTable(IReferenceSpace space, CellShape shape, Point[] points)
    {
        Space = space;
        Points = points;
        byCorner = new DenseMatrix[shape.Corners];
        for (int corner = 0; corner < shape.Corners; corner++)
        {
            // All corners of a nodal space are alike and their tables are large, so they share one.
            if (corner > 0 && space is NodalSpace)
            {
                byCorner[corner] = byCorner[0];
                continue;
            }

            int count = space.Support(corner).Count;
            byCorner[corner] = new(points.Length * space.Components, count);
            for (int q = 0; q < points.Length; q++)
            {
                space.Evaluate(corner, points[q],
                    byCorner[corner].Values.AsSpan(q * space.Components * count, space.Components * count));
            }
        }
    }

    public IReferenceSpace Space { get; }

    public Point[] Points { get; }

    /// <summary>
    /// Returns a corner's table. It has the row point × components + component, and a column for each function that
    /// does not vanish on the corner.
    /// </summary>
    public DenseMatrix this[int corner] => byCorner[corner];

    public DenseMatrix Transposed(int corner)
    {
        transposed ??= Array.ConvertAll(byCorner, table => table.Transposed());
        return transposed[corner];
    }

    public ReadOnlySpan<double> Values(int corner, int point, int component = 0) =>
        byCorner[corner].Row(point * Space.Components + component);

    /// <summary>
    /// Returns a field's Cartesian components A⁻ᵀ(e₁, e₂, e₃) at a point, from its cell's coefficients. A is the
    /// Jacobian there, and e holds the covariant components that the table gives.
    /// </summary>
    public Point Evaluate(int corner, int point, ReadOnlySpan<double> coefficients, Matrix3 jacobian)
    {
        Point covariant = default;
        for (int component = 0; component < Space.Components; component++)
        {
            double value =
                VectorMath.Dot(Values(corner, point, component), coefficients[Space.Support(corner).First..]);
            covariant += Point.Along(Space.Axis(component), value);
        }

        return jacobian.Inverse().Transposed() * covariant;
    }

    /// <summary>
    /// Adds value · φ_i to entry i of the load, for each basis function φ_i in covariant components at one point.
    /// </summary>
    public void AddTested(int corner, int point, Point value, Span<double> load)
    {
        var (first, count) = Space.Support(corner);
        for (int component = 0; component < Space.Components; component++)
        {
            VectorMath.AddScaled(
                load.Slice(first, count), value[Space.Axis(component)], Values(corner, point, component));
        }
    }
}
