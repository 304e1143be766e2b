using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.Verification.Measuring;

/// <summary>Fields at the points of one rule on every corner: integrals that do not use the solver's masses.</summary>
internal sealed class FieldQuadrature(IDiscretization discretization, Quadrature rule)
{
    private readonly Mesh mesh = discretization.System.Mesh;
    private readonly SpaceTable electric =
        new(discretization.Element.Electric, discretization.Element.Shape, rule.Points);
    private readonly SpaceTable magnetic =
        new(discretization.Element.Magnetic, discretization.Element.Shape, rule.Points);

    /// <summary>Exact for the product of two fields on straight cells.</summary>
    public FieldQuadrature(IDiscretization discretization)
        : this(discretization, Quadrature.OnCorner(discretization.Element.Shape, discretization.Element.Order + 2))
    {
    }

    /// <summary>By the rule that defines a field's mass: the nodes of a nodal space, and else an exact one.</summary>
    public static FieldQuadrature OfMass(IDiscretization discretization, FieldKind field) =>
        discretization.Element.Space(field) is NodalSpace nodal ? new(discretization, nodal.Rule) : new(discretization);

    /// <summary>By cell, corner and point of the rule.</summary>
    public FieldSample[] Sample(ICellFields fields)
    {
        double[] u = new double[electric.Space.Size], f = new double[magnetic.Space.Size];
        var samples = new List<FieldSample>();
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            fields.Read(FieldKind.Electric, cell, u);
            fields.Read(FieldKind.Magnetic, cell, f);
            samples.AddRange(Nodes(cell).Select(node => new FieldSample(node, new(
                electric.Evaluate(node.Place.Corner, node.Index, u, node.Jacobian),
                magnetic.Evaluate(node.Place.Corner, node.Index, f, node.Jacobian)))));
        }

        return [.. samples];
    }

    /// <summary>The integral of each unknown's function against a density.</summary>
    public double[] Load(FieldKind field, Func<QuadratureNode, FieldValue> density)
    {
        SpaceTable table = field == FieldKind.Electric ? electric : magnetic;
        double[] load = new double[discretization.Unknowns(field)], conforming = new double[table.Space.Size];
        int[] dofs = new int[table.Space.Size];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            table.Space.FromConforming.ApplyTransposed(CellLoad(table, cell, node => density(node)[field]), conforming);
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
        return Distance(samples, [.. samples.Select(sample => new FieldSample(sample.Node, b(sample.Node.Position)))]);
    }

    /// <summary>√∫(u·εu + μf²).</summary>
    public double Norm(IEnumerable<FieldSample> samples) => Math.Sqrt(samples.Sum(sample =>
    {
        var (d, b) = sample.Flux(discretization.System);
        return sample.Node.Area * (sample.Value.Electric.Dot(d) + sample.Value.Magnetic.Dot(b));
    }));

    private double Distance(FieldSample[] a, FieldSample[] b) =>
        Norm(a.ZipExactly(
            b, (x, y) =>
                x with { Value = new(x.Value.Electric - y.Value.Electric, x.Value.Magnetic - y.Value.Magnetic) }))
                    / Norm(b);

    private double[] CellLoad(SpaceTable table, int cell, Func<QuadratureNode, Point> density)
    {
        double[] load = new double[table.Space.Size];
        foreach (QuadratureNode node in Nodes(cell))
        {
            table.AddTested(node.Place.Corner, node.Index, node.Area * (node.Jacobian.Inverse() * density(node)), load);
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
internal readonly record struct QuadratureNode(
    CornerPoint Place, int Index, Point Position, Matrix3 Jacobian, double Weight)
{
    public double Area => Weight * Jacobian.Determinant;
}

/// <summary>Both fields at a node.</summary>
internal readonly record struct FieldSample(QuadratureNode Node, FieldValue Value)
{
    /// <summary>εu and μf.</summary>
    public FieldValue Flux(WaveSystem system)
    {
        Medium medium = system.Media[Node.Place.Cell];
        return new(medium.Permittivity.At(Node.Position) * Value.Electric,
            medium.Permeability.At(Node.Position) * Value.Magnetic);
    }
}
