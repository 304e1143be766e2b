using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Fields at the same reference points of every kite. Each kite gives its own values, so jumps are kept.
/// </summary>
internal sealed class KiteSampler(ICellFields fields, Point[] points)
{
    private readonly Mesh mesh = fields.Discretization.System.Mesh;
    private readonly Field electric = new(fields, FieldKind.Electric, points);
    private readonly Field magnetic = new(fields, FieldKind.Magnetic, points);
    private readonly Point[] vectors = new Point[points.Length];
    private readonly FieldValue[] values = new FieldValue[points.Length];
    private (int Cell, int Corner) sampled = (-1, 0);

    /// <summary>Valid until the next call, as is <see cref="Vectors"/>.</summary>
    public ReadOnlySpan<double> Scalars(int cell, int corner) => magnetic.At(cell, corner);

    /// <summary>Cartesian components, A⁻ᵀ(e₁, e₂, e₃).</summary>
    public ReadOnlySpan<Point> Vectors(int cell, int corner, FieldKind field = FieldKind.Electric)
    {
        ReadOnlySpan<double> covariant = (field == FieldKind.Electric ? electric : magnetic).At(cell, corner);
        bool curved = mesh.IsCurved(cell);
        Matrix3 toCartesian = default;
        for (int point = 0; point < vectors.Length; point++)
        {
            toCartesian = point == 0 || curved
                ? mesh.Map(new(cell, corner, points[point])).Jacobian.Inverse().Transposed()
                : toCartesian;
            ReadOnlySpan<double> own = covariant.Slice(mesh.Dimension * point, mesh.Dimension);
            vectors[point] = toCartesian * new Point(own[0], own[1], own.Length == 3 ? own[2] : 0);
        }

        return vectors;
    }

    public FieldValue Value(int cell, int corner, int point)
    {
        if (sampled != (cell, corner))
        {
            sampled = (cell, corner);
            ReadOnlySpan<Point> u = Vectors(cell, corner);
            ReadOnlySpan<double> f = Scalars(cell, corner);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = new(u[i].X, u[i].Y, f[i]);
            }
        }

        return values[point];
    }

    private sealed class Field(ICellFields fields, FieldKind kind, Point[] points)
    {
        private readonly SpaceTable table =
            new(fields.Discretization.Element.Space(kind), fields.Discretization.Element.Shape, points);
        private readonly double[] coefficients = new double[fields.Discretization.Element.Space(kind).Size];
        private readonly double[] components =
            new double[points.Length * fields.Discretization.Element.Space(kind).Components];
        private int loaded = -1;

        public Span<double> At(int cell, int corner)
        {
            if (cell != loaded)
            {
                fields.Read(kind, loaded = cell, coefficients);
            }

            table[corner].Apply(coefficients.AsSpan(table.Space.Support(corner).First), components);
            return components;
        }
    }
}
