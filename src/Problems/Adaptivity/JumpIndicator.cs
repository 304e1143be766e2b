using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Estimates in which cells computed fields are wrong, to guide adaptive refinement. Each cell consists of kites, one
/// at each vertex, which meet along dual edges. The true fields are smooth inside a cell, so any jump of the computed
/// fields across a dual edge is error.
/// </summary>
/// <remarks>
/// With the jumps [u] and [f] of the vector and the scalar field and the order p, a cell has η² = area × (the mean of
/// ε|[u]|² + μ|[f]|² over its dual edges) / ((p + 1) × the whole field's energy).
/// </remarks>
internal sealed class JumpIndicator
{
    private readonly Model model;

    // These are the quadrature rules on the two dual edges of a kite.
    private readonly Quadrature[] sides;
    private readonly double[] areas;
    private readonly Dictionary<(FieldKind Field, bool IsSlope, CornerPoint At), double[]> bases = [];

    /// <summary>Computes the indicator of some fields. Every MPI rank must call this.</summary>
    /// <param name="poles">
    /// Points such as point sources, near which the fields have no finite energy. A cell counts less the nearer it is
    /// to one.
    /// </param>
    public JumpIndicator(Model model, IEnumerable<LeadingField> fields, Point[] poles)
    {
        this.model = model;
        Mesh mesh = model.Mesh;
        sides = [.. Enumerable.Range(0, 2).Select(side =>
            Quadrature.OnDualEdge(mesh.Shape, side, model.Problem.Order + 1))];
        var (min, max) = mesh.BoundingBox();
        double reach = (max - min).Length / 10;
        double Weight(int cell)
        {
            IEnumerable<double> distances =
                poles.Select(pole => ((mesh.Centre(cell) - pole).Length + mesh.Size(cell)) / reach);
            return Math.Pow(distances.Append(1).Min(), 6);
        }

        areas = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.Area(cell) * Weight(cell))];
        Errors = new double[mesh.CellCount];
        Densities = new double[mesh.CellCount];
        foreach (LeadingField field in fields)
        {
            Add(field);
        }

        Total = Errors.Sum();
    }

    /// <summary>The indicator η² of each cell. Of several fields, the greatest counts.</summary>
    public double[] Errors { get; }

    /// <summary>The sum of η² over all cells.</summary>
    public double Total { get; }

    /// <summary>
    /// For each cell, the share of a field's energy per unit area, times <see cref="LeadingField.Gain"/>. Of several
    /// fields, the greatest counts.
    /// </summary>
    public double[] Densities { get; }

    private void Add(LeadingField field)
    {
        double[] jumps = new double[areas.Length], squares = new double[areas.Length];
        foreach (FieldSnapshot part in new[] { field.Real, field.Imaginary }.OfType<FieldSnapshot>())
        {
            Add(part.Cells, FieldKind.Electric, field.Eigenvalue, jumps, squares);
            Add(part.Cells, FieldKind.Magnetic, null, jumps, squares);
        }

        field.Real.Communicator.Sum(jumps);
        field.Real.Communicator.Sum(squares);
        double energy = VectorMath.Dot<double>(areas, squares);
        double gain = field.Gain(energy);
        for (int cell = 0; cell < areas.Length && energy > 0; cell++)
        {
            Errors[cell] = Math.Max(Errors[cell], areas[cell] * jumps[cell] / energy / (model.Problem.Order + 1));
            Densities[cell] = Math.Max(Densities[cell], gain * squares[cell] / energy);
        }
    }

    /// <summary>
    /// Adds, for each cell of this rank, the means of one field's squared jump and squared value on the dual edges.
    /// </summary>
    /// <param name="eigenvalue">If this ω² is given, u is not stored, and the gradient of f stands for it.</param>
    private void Add(ICellFields fields, FieldKind kind, double? eigenvalue, double[] jumps, double[] squares)
    {
        Mesh mesh = model.Mesh;
        bool isSlope = eigenvalue is not null;
        FieldKind read = isSlope ? FieldKind.Magnetic : kind;
        double[] coefficients = new double[model.Element.Space(read).Size];
        double length = mesh.Shape.Corners * sides[0].Weights.Sum();
        foreach (int cell in fields.Discretization.Partition.OwnedCells)
        {
            fields.Read(read, cell, coefficients);
            Matrix3 mass = model.System.Media[cell].Mass(kind).At(mesh.Centre(cell));

            // With u = ε⁻¹ curl f / ω, the product u·εu equals grad f · ε grad f / (ω² det ε).
            mass = 1 / (eigenvalue * mass.X.CrossZ(mass.Y) ?? 1) * mass;
            for (int corner = 0; corner < mesh.Shape.Corners; corner++)
            {
                // Side 0 of a kite and side 1 of the next start at the middle of one edge.
                for (int i = 0; i < sides[0].Points.Length; i++)
                {
                    Point value = Value(read, isSlope, new(cell, corner, sides[0].Points[i]), coefficients);
                    Point jump = value
                        - Value(read, isSlope, new(cell, mesh.Shape.Next(corner), sides[1].Points[i]), coefficients);
                    jumps[cell] += sides[0].Weights[i] / length * jump.Dot(mass * jump);
                    squares[cell] += sides[0].Weights[i] / length * value.Dot(mass * value);
                }
            }
        }
    }

    /// <summary>
    /// Returns a field, or the scalar's gradient, at a point. A scalar is returned as the z component.
    /// </summary>
    private Point Value(FieldKind kind, bool isSlope, CornerPoint at, double[] coefficients)
    {
        IReferenceSpace space = model.Element.Space(kind);
        var (first, count) = space.Support(at.Corner);
        if (!bases.TryGetValue((kind, isSlope, at with { Cell = 0 }), out double[]? basis))
        {
            basis = Basis(space, isSlope, at);
            bases[(kind, isSlope, at with { Cell = 0 })] = basis;
        }

        double Row(int row) =>
            VectorMath.Dot<double>(basis.AsSpan(row * count, count), coefficients.AsSpan(first, count));
        return basis.Length == count
            ? new(0, 0, Row(0))
            : model.Mesh.Map(at).Jacobian.Inverse().Transposed() * new Point(Row(0), Row(1));
    }

    /// <summary>Returns the basis functions at a reference point, or their gradients by central differences.</summary>
    private static double[] Basis(IReferenceSpace space, bool isSlope, CornerPoint at)
    {
        const double Step = 1e-5;
        double[] Values(Point shift)
        {
            double[] values = new double[space.Components * space.Support(at.Corner).Count];
            space.Evaluate(at.Corner, at.Xi + shift, values);
            return values;
        }

        IEnumerable<double> Slopes(int axis) => Values(Point.Along(axis, Step))
            .Zip(Values(Point.Along(axis, -Step)), (ahead, behind) => (ahead - behind) / (2 * Step));
        return isSlope ? [.. Slopes(0), .. Slopes(1)] : Values(default);
    }
}
