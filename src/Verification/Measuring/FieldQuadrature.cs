using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Integrates discrete fields with one quadrature rule on every corner (the part of a cell at one vertex). The checks
/// take their norms and errors from here, because these integrals do not use the solver's mass matrices. Below, u is
/// the electric field and f the magnetic field.
/// </summary>
internal sealed class FieldQuadrature(IDiscretization discretization, Quadrature rule)
{
    private readonly Mesh mesh = discretization.System.Mesh;
    private readonly SpaceTable electric =
        new(discretization.Element.Electric, discretization.Element.Shape, rule.Points);
    private readonly SpaceTable magnetic =
        new(discretization.Element.Magnetic, discretization.Element.Shape, rule.Points);

    /// <summary>Uses a rule that is exact for the product of two fields on straight cells.</summary>
    public FieldQuadrature(IDiscretization discretization)
        : this(discretization, Quadrature.OnCorner(discretization.Element.Shape, discretization.Element.Order + 2))
    {
    }

    /// <summary>
    /// Returns the quadrature that defines a field's mass matrix: the nodes of a nodal space, or else an exact rule.
    /// </summary>
    public static FieldQuadrature OfMass(IDiscretization discretization, FieldKind field) =>
        discretization.Element.Space(field) is NodalSpace nodal ? new(discretization, nodal.Rule) : new(discretization);

    /// <summary>
    /// Evaluates both fields at all quadrature points, ordered by cell, corner and point of the rule.
    /// </summary>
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

    /// <summary>
    /// Returns the load vector of a density, which is its integral against each basis function of a field.
    /// </summary>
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

    /// <summary>Returns the relative distance ‖a − b‖ / ‖b‖ in the energy norm.</summary>
    public double Distance(ICellFields a, ICellFields b) => Distance(Sample(a), Sample(b));

    /// <summary>Returns ‖a − b‖ / ‖b‖ in the energy norm, where b is a function of position.</summary>
    public double Distance(ICellFields a, Func<Point, FieldValue> b)
    {
        FieldSample[] samples = Sample(a);
        return Distance(samples, [.. samples.Select(sample => new FieldSample(sample.Node, b(sample.Node.Position)))]);
    }

    /// <summary>Returns the energy norm √∫(u·εu + f·μf) of sampled fields.</summary>
    public double Norm(IEnumerable<FieldSample> samples) => Math.Sqrt(samples.Sum(sample =>
    {
        var (d, b) = sample.Flux(discretization.System);
        return sample.Node.Area * (sample.Value.Electric.Dot(d) + sample.Value.Magnetic.Dot(b));
    }));

    private double Distance(FieldSample[] a, FieldSample[] b)
    {
        IEnumerable<FieldSample> difference = a.ZipExactly(b, (x, y) =>
            x with { Value = new(x.Value.Electric - y.Value.Electric, x.Value.Magnetic - y.Value.Magnetic) });
        return Norm(difference) / Norm(b);
    }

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
    /// <summary>The weight in physical coordinates, which is an area in the plane and a volume in 3D.</summary>
    public double Area => Weight * Jacobian.Determinant;
}

/// <summary>The values of both fields at a quadrature point.</summary>
internal readonly record struct FieldSample(QuadratureNode Node, FieldValue Value)
{
    /// <summary>Returns the flux densities εu and μf.</summary>
    public FieldValue Flux(WaveSystem system)
    {
        Medium medium = system.Media[Node.Place.Cell];
        return new(medium.Permittivity.At(Node.Position) * Value.Electric,
            medium.Permeability.At(Node.Position) * Value.Magnetic);
    }
}
