using KiteVerify.CellMethod;

namespace KiteVerify.Verification;

/// <summary>Fields at the points of one rule on every corner: integrals that do not use the solver's masses.</summary>
internal sealed class FieldQuadrature(IDiscretization discretization, Quadrature rule)
{
    private readonly Mesh mesh = discretization.System.Mesh;
    private readonly SpaceTable vectors = new(discretization.Element.Vector, discretization.Element.Shape, rule.Points);
    private readonly SpaceTable scalars = new(discretization.Element.Scalar, discretization.Element.Shape, rule.Points);

    /// <summary>Exact for the product of two fields on straight cells.</summary>
    public FieldQuadrature(IDiscretization discretization)
        : this(discretization, Quadrature.OnCorner(discretization.Element.Shape, discretization.Element.Order + 2))
    {
    }

    /// <summary>By cell, corner and point of the rule.</summary>
    public FieldSample[] Sample(ICellFields fields)
    {
        double[] u = new double[vectors.Space.Size], f = new double[scalars.Space.Size];
        var samples = new List<FieldSample>();
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            fields.Read(FieldKind.Vector, cell, u);
            fields.Read(FieldKind.Scalar, cell, f);
            samples.AddRange(Nodes(cell).Select(node => new FieldSample(
                node,
                vectors.EvaluateVector(node.Place.Corner, node.Index, u, node.Jacobian),
                scalars.Evaluate(node.Place.Corner, node.Index, f))));
        }

        return [.. samples];
    }

    /// <summary>The integral of each unknown's function against a density.</summary>
    public double[] Load(FieldKind field, Func<QuadratureNode, FieldValue> density)
    {
        SpaceTable table = field == FieldKind.Vector ? vectors : scalars;
        double[] load = new double[discretization.Unknowns(field)], conforming = new double[table.Space.Size];
        int[] dofs = new int[table.Space.Size];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            table.Space.FromConforming.ApplyTransposed(CellLoad(table, cell, density), conforming);
            discretization.Dofs(field).CellDofs(cell, dofs);
            foreach (var (i, dof) in dofs.Index().Where(entry => entry.Item >= 0))
            {
                load[dof] += conforming[i];
            }
        }

        return load;
    }

    /// <summary>‖a − b‖ / ‖b‖ in the energy norm.</summary>
    public double Distance(ICellFields a, ICellFields b) => Distance(Sample(a), Sample(b));

    /// <summary>The same against a function of position.</summary>
    public double Distance(ICellFields a, Func<Point, FieldValue> b)
    {
        FieldSample[] samples = Sample(a);
        return Distance(samples, [.. samples.Select(sample => FieldSample.Of(sample.Node, b(sample.Node.Position)))]);
    }

    /// <summary>√∫(u·εu + μf²).</summary>
    public double Norm(IEnumerable<FieldSample> samples) => Math.Sqrt(samples.Sum(sample =>
    {
        var (x, y, scalar) = sample.Flux(discretization.System);
        return sample.Node.Area * (sample.Vector.Dot(new(x, y)) + sample.Scalar * scalar);
    }));

    private double Distance(FieldSample[] a, FieldSample[] b) =>
        Norm(a.Zip(b, (x, y) => x with { Vector = x.Vector - y.Vector, Scalar = x.Scalar - y.Scalar })) / Norm(b);

    private double[] CellLoad(SpaceTable table, int cell, Func<QuadratureNode, FieldValue> density)
    {
        double[] load = new double[table.Space.Size];
        foreach (QuadratureNode node in Nodes(cell))
        {
            FieldValue value = density(node);
            Point contravariant = node.Jacobian.Inverse() * new Point(value.X, value.Y);
            double[] components = table == vectors ? [contravariant.X, contravariant.Y] : [value.Scalar];
            var (first, count) = table.Space.Support(node.Place.Corner);
            for (int component = 0; component < components.Length; component++)
            {
                VectorMath.AddScaled(
                    load.AsSpan(first, count), node.Area * components[component], table.Values(node.Place.Corner, node.Index, component));
            }
        }

        return load;
    }

    private IEnumerable<QuadratureNode> Nodes(int cell) =>
        from corner in Enumerable.Range(0, mesh.Shape.Corners)
        from index in Enumerable.Range(0, rule.Count)
        let place = new CornerPoint(cell, corner, rule.Points[index])
        let mapped = mesh.Map(place)
        select new QuadratureNode(place, index, mapped.Position, mapped.Jacobian, rule.Weights[index]);
}

/// <summary>Point <paramref name="Index"/> of a rule on one corner, with its weight in reference coordinates.</summary>
internal readonly record struct QuadratureNode(CornerPoint Place, int Index, Point Position, Matrix2 Jacobian, double Weight)
{
    public double Area => Weight * Jacobian.Determinant;
}

/// <summary>Both fields at a node.</summary>
internal readonly record struct FieldSample(QuadratureNode Node, Point Vector, double Scalar)
{
    public static FieldSample Of(QuadratureNode node, FieldValue value) => new(node, new(value.X, value.Y), value.Scalar);

    /// <summary>εu and μf.</summary>
    public FieldValue Flux(WaveSystem system)
    {
        Medium medium = system.Media[Node.Place.Cell];
        Point vector = medium.VectorMass.At(Node.Position) * Vector;
        return new(vector.X, vector.Y, medium.ScalarMass.At(Node.Position) * Scalar);
    }
}
