using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>A space's functions at the same reference points of every corner.</summary>
internal sealed class SpaceTable
{
    private readonly DenseMatrix[] byCorner;
    private DenseMatrix[]? transposed;

    public SpaceTable(IReferenceSpace space, CellShape shape, Point[] points)
    {
        (Space, Points) = (space, points);
        byCorner = new DenseMatrix[shape.Corners];
        for (int corner = 0; corner < shape.Corners; corner++)
        {
            // All corners of a nodal space are alike, and their tables large.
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

    /// <summary>Row point × components + component; a column for each function of the corner's support.</summary>
    public DenseMatrix this[int corner] => byCorner[corner];

    public DenseMatrix Transposed(int corner) =>
        (transposed ??= Array.ConvertAll(byCorner, table => table.Transposed()))[corner];

    public ReadOnlySpan<double> Values(int corner, int point, int component = 0) =>
        byCorner[corner].Row(point * Space.Components + component);

    /// <summary>A field's Cartesian components, A⁻ᵀ(e₁, e₂, e₃), from a cell's coefficients.</summary>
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

    /// <summary>load_i += value · φ_i at a point, with covariant components.</summary>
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
