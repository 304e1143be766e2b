using KiteVerify.Problems.Meshing;

namespace KiteVerify.Tests.Property.Solids;

/// <summary>Boxes of tetrahedra with regions and surfaces of a test's choice.</summary>
internal static class Bricks
{
    /// <summary>
    /// Along y, with the region "slab" from 1 to 1.5 and the surfaces "a" to "d" at 0.5, 0.75, 1 and 1.75.
    /// </summary>
    public static Mesh Guide { get; } = MeshShapes.Box(0.25, 2, 0.25, 0.25)
        .WithRegion("slab", at => at.Y is > 1 and < 1.5)
        .WithSurface("a", Plane(0.5)).WithSurface("b", Plane(0.75)).WithSurface("c", Plane(1))
        .WithSurface("d", Plane(1.75));

    public static Mesh WithRegion(this Mesh mesh, string name, Func<Point, bool> holds)
    {
        int[] cells = [.. Enumerable.Range(0, mesh.CellCount).Where(cell => holds(mesh.Centre(cell)))];
        return With(mesh, [.. mesh.Regions, new(mesh.Regions.Count + 1, name, cells)], mesh.Curves);
    }

    /// <summary>Of the facets whose centre fits. They face either way, as a mesher may leave them.</summary>
    public static Mesh WithSurface(this Mesh mesh, string name, Func<Point, bool> holds)
    {
        Point Centre(int facet) =>
            1.0 / 3 * mesh.VerticesOfFacet(facet).Aggregate(default(Point), (sum, vertex) =>
                sum + mesh.Vertices[vertex]);
        CurveEdge[] facets =
        [
            .. from facet in Enumerable.Range(0, mesh.Twins.Length)
               where mesh.Twins[facet] < facet && holds(Centre(facet))
               select new CurveEdge(facet, facet % 3 == 0),
        ];
        return With(mesh, mesh.Regions, [.. mesh.Curves, new(mesh.Curves.Count + 1, name, facets)]);
    }

    private static Func<Point, bool> Plane(double y) => at => Math.Abs(at.Y - y) < 1e-9;

    private static Mesh With(Mesh mesh, IReadOnlyList<Region> regions, IReadOnlyList<Curve> curves) =>
        new(mesh.Shape, mesh.Vertices, mesh.CellVertices) { Regions = regions, Curves = curves };
}
