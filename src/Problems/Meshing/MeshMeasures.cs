using System.Collections.Concurrent;
using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Measures the angles, lengths, areas and volumes of a mesh's cells, in mesh units. Curved cells are integrated by
/// Gauss quadrature.
/// </summary>
internal static class MeshMeasures
{
    // On a curved triangle the Jacobian's determinant has degree 2 (order − 1), which this rule integrates exactly over
    // a corner, the third of the triangle at one vertex.
    private static readonly Quadrature OverCorner =
        Quadrature.OnCorner(CellShape.Triangle, MeshLimits.MaxGeometryOrder);
    private static readonly Quadrature AlongHalfEdge = Quadrature.OnSide(0, 8);
    private static readonly ConcurrentDictionary<(int Dimension, int Count), Quadrature> SimplexRules = new();

    /// <summary>Returns the area of a plane cell, or the volume of a tetrahedron.</summary>
    public static double Measure(this Mesh mesh, int cell) =>
        mesh.Dimension == 2 ? mesh.Area(cell)
        : mesh.CurvedCells?[cell] is { } curved ? CurvedVolume(curved)
        : mesh.CornerFrame(cell, 0).Determinant / 6;

    /// <summary>Returns the length of a plane cell's edge, or the area of a tetrahedron's face.</summary>
    public static double FacetMeasure(this Mesh mesh, int facet)
    {
        if (mesh.Dimension == 2)
        {
            return mesh.Length(facet);
        }

        // Face c lies opposite vertex c, and is side 2 of the corner c ^ 3.
        int cell = facet / 4;
        int corner = (facet % 4) ^ 3;
        double Density(Point xi) => CellShape.OutwardArea(mesh.Map(new(cell, corner, xi)).Jacobian, 2).Length;
        return mesh.IsCurved(cell) ? Integrate(OverSimplex(2, 8), Density) : Density(default) / 2;
    }

    /// <summary>Returns the six straight distances between a tetrahedron's vertices.</summary>
    public static double[] Chords(this Mesh mesh, int cell)
    {
        var (a, b, c) = mesh.CornerFrame(cell, 0).Transposed();
        return [a.Length, b.Length, c.Length, (a - b).Length, (b - c).Length, (c - a).Length];
    }

    /// <summary>Returns the angle between the tangents of a plane cell's two edges at a vertex, in radians.</summary>
    public static double Angle(this Mesh mesh, int cell, int corner)
    {
        Matrix3 frame = mesh.Map(new(cell, corner, default)).Jacobian;
        return Math.Atan2(frame.Determinant, frame.XX * frame.XY + frame.YX * frame.YY);
    }

    public static double Area(this Mesh mesh, int cell) => mesh.IsCurved(cell)
        ? CurvedArea(mesh, cell)
        : mesh.CornerFrame(cell, 0).Determinant * (mesh.Shape == CellShape.Triangle ? 0.5 : 1);

    public static double Length(this Mesh mesh, int edge) => mesh.IsCurved(edge / mesh.Shape.Corners)
        ? CurvedLength(mesh, edge / 3, edge % 3)
        : (mesh.Vertices[mesh.Edges.To(edge)] - mesh.Vertices[mesh.Edges.From(edge)]).Length;

    /// <summary>Returns for each cell the index of the last region that holds it, or −1.</summary>
    public static int[] RegionOfCells(this Mesh mesh)
    {
        int[] regions = new int[mesh.CellCount];
        Array.Fill(regions, -1);
        foreach (var (index, region) in mesh.Regions.Index())
        {
            foreach (int cell in region.Cells)
            {
                regions[cell] = index;
            }
        }

        return regions;
    }

    // The Jacobian's determinant has degree 3 (order − 1), which this rule integrates exactly.
    private static double CurvedVolume(CurvedCell cell) =>
        Integrate(OverSimplex(3, (3 * cell.Order + 1) / 2), xi => cell.Map(xi).Jacobian.Determinant);

    /// <summary>
    /// Returns a rule on the reference triangle or tetrahedron: Gauss's rule with <c>count</c> points along each axis
    /// of a collapsed square or cube. It is exact to degree 2 count − dimension.
    /// </summary>
    private static Quadrature OverSimplex(int dimension, int count) => SimplexRules.GetOrAdd((dimension, count), _ =>
    {
        var (nodes, weights) = Quadrature.Gauss(count);
        (Point At, double Weight)[] rule = [(default, 1)];
        foreach (int axis in Enumerable.Range(0, dimension))
        {
            rule =
            [
                .. from point in rule
                   from node in Enumerable.Range(0, count)
                   let rest = 1 - point.At.X - point.At.Y
                   select (point.At + Point.Along(axis, rest * nodes[node]), point.Weight * rest * weights[node]),
            ];
        }

        return new(Array.ConvertAll(rule, point => point.At), Array.ConvertAll(rule, point => point.Weight));
    });

    private static double CurvedArea(Mesh mesh, int cell) => Enumerable.Range(0, 3)
        .Sum(corner => Integrate(OverCorner, xi => mesh.Map(new(cell, corner, xi)).Jacobian.Determinant));

    private static double CurvedLength(Mesh mesh, int cell, int corner) => Enumerable.Range(0, 2)
        .Sum(half =>
            Integrate(AlongHalfEdge,
                xi => (mesh.Map(new(cell, corner, new(xi.X + 0.5 * half, 0))).Jacobian * new Point(1, 0)).Length));

    private static double Integrate(Quadrature rule, Func<Point, double> function) =>
        rule.Points.Zip(rule.Weights, (point, weight) => weight * function(point)).Sum();
}
