using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Evaluates the fields at the same reference points in any kite, the part of a cell at one of its vertices (its
/// corner). VTK files and pictures are sampled with it. Each kite gives its own values, so jumps between kites are
/// kept. Values are in the solver's units, and a returned span is valid only until the next call.
/// </summary>
internal sealed class KiteSampler(ICellFields fields, Point[] points)
{
    private readonly Mesh mesh = fields.Discretization.System.Mesh;
    private readonly Field electric = new(fields, FieldKind.Electric, points);
    private readonly Field magnetic = new(fields, FieldKind.Magnetic, points);
    private readonly Point[] vectors = new Point[points.Length];
    private readonly FieldValue[] values = new FieldValue[points.Length];
    private (int Cell, int Corner) sampled = (-1, 0);

    /// <summary>Returns the scalar field at each point of a kite.</summary>
    public ReadOnlySpan<double> Scalars(int cell, int corner) => magnetic.At(cell, corner);

    /// <summary>
    /// Returns a vector field's Cartesian components at each point of a kite. They are A⁻ᵀ(e₁, e₂, e₃), where A is the
    /// Jacobian of the kite's map and the eᵢ are the stored covariant components.
    /// </summary>
    public ReadOnlySpan<Point> Vectors(int cell, int corner, FieldKind field = FieldKind.Electric)
    {
        ReadOnlySpan<double> covariant = (field == FieldKind.Electric ? electric : magnetic).At(cell, corner);
        bool curved = mesh.IsCurved(cell);
        Matrix3 toCartesian = default;
        for (int point = 0; point < vectors.Length; point++)
        {
            // The Jacobian of a straight cell is the same at all points.
            if (point == 0 || curved)
            {
                toCartesian = mesh.Map(new(cell, corner, points[point])).Jacobian.Inverse().Transposed();
            }

            ReadOnlySpan<double> own = covariant.Slice(mesh.Dimension * point, mesh.Dimension);
            vectors[point] = toCartesian * new Point(own[0], own[1], own.Length == 3 ? own[2] : 0);
        }

        return vectors;
    }

    /// <summary>
    /// Returns both fields of a problem in the plane at one point of a kite. The last kite's values are kept.
    /// </summary>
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

    /// <summary>Evaluates one of the two fields, and keeps the coefficients of the cell that it read last.</summary>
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
                loaded = cell;
                fields.Read(kind, cell, coefficients);
            }

            table[corner].Apply(coefficients.AsSpan(table.Space.Support(corner).First), components);
            return components;
        }
    }
}
