using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// Builds the curved 3D meshes of the test cavities, from as few tetrahedra as their symmetry allows.
/// </summary>
/// <remarks>The sides of a sector, which meet in the z axis, are the surface "cuts".</remarks>
internal static class SolidMeshes
{
    /// <summary>
    /// The polynomial degree of the curved cells. At degree 8, the error of the shape would hide that of the fields at
    /// orders 3 and up.
    /// </summary>
    private const int Degree = 12;

    /// <summary>
    /// Returns the unit ball as 20 cones over the faces of an icosahedron. This symmetry keeps the ball's threefold and
    /// fivefold eigenvalues equal.
    /// </summary>
    public static Mesh Ball() => Cones(
    [
        .. from axis in Enumerable.Range(0, 3)
           from near in (double[])[-1, 1]
           from far in (double[])[-1, 1]
           select Point.Along(axis, near) + Point.Along((axis + 1) % 3, far * (1 + Math.Sqrt(5)) / 2),
    ]);

    /// <summary>Returns the part of the unit ball where x, y and z are positive.</summary>
    public static Mesh Octant() =>
        Cones([new(1, 0, 0), new(0, 1, 0), new(0, 0, 1), new(0, 1, 1), new(1, 0, 1), new(1, 1, 0)]);

    /// <summary>
    /// Returns a sector of the cylinder of radius 1 that stands on z = 0. The sector starts at the x axis and spans the
    /// given number of sixths of a turn.
    /// </summary>
    public static Mesh Cylinder(double height, int sixths)
    {
        Point[] floor =
            [default, .. Enumerable.Range(0, 6).Select(k => new Point(double.CosPi(k / 3.0), double.SinPi(k / 3.0)))];

        // Nodes 0 to 6 lie on the floor, and node n + 7 lies above node n. Each prism is cut into three tetrahedra by
        // the order of its vertices, so neighbouring prisms agree on the diagonal between them.
        static int[][] Prism(int b, int c) => [[0, b, c, c + 7], [0, b, b + 7, c + 7], [0, 7, b + 7, c + 7]];
        Mesh straight = Build(
            [.. floor, .. floor.Select(at => at with { Z = height })],
            Enumerable.Range(1, sixths).SelectMany(k => k < 6 ? Prism(k, k + 1) : Prism(1, 6)));
        return Rounded(straight, at => at with { Z = 0 });
    }

    /// <summary>
    /// Returns a mesh of those tetrahedra whose centres satisfy a condition. The new cells are straight.
    /// </summary>
    public static Mesh Part(this Mesh mesh, Func<Point, bool> wanted) =>
        Build(mesh.Vertices, mesh.CellVertices.Chunk(4).Where((_, cell) => wanted(mesh.Centre(cell))));

    /// <summary>
    /// Returns a curved tetrahedron from the origin to the unit sphere for every three neighbouring directions.
    /// </summary>
    private static Mesh Cones(Point[] directions)
    {
        Point[] nodes = [default, .. directions.Select(direction => 1 / direction.Length * direction)];
        IEnumerable<int> Neighbours(int node) => Enumerable.Range(node + 1, nodes.Length - node - 1)
            .Where(other => (nodes[other] - nodes[node]).Length < 1.2);
        IEnumerable<int[]> cells =
            from a in Neighbours(0)
            from b in Neighbours(a)
            from c in Neighbours(b).Intersect(Neighbours(a))
            select new[] { 0, a, b, c };
        return Rounded(Build(nodes, cells), at => at);
    }

    /// <summary>
    /// Curves the cells so that the outer faces lie on the unit sphere or cylinder. The function <c>radial</c> gives
    /// the radial part of a position, which has length 0 or 1 at every vertex. With s the linear interpolant of that
    /// length, a radial part y moves to y / √(y² + 1 − s²). This is smooth in each cell and has length 1 where s = 1.
    /// </summary>
    private static Mesh Rounded(Mesh mesh, Func<Point, Point> radial)
    {
        Point Map(int cell, Point xi)
        {
            double[] weights = [1 - xi.X - xi.Y - xi.Z, xi.X, xi.Y, xi.Z];
            double s = weights.Select((weight, corner) => weight * radial(mesh.Vertex(cell, corner)).Length).Sum();
            Point at = mesh.Map(new(cell, 0, xi)).Position, y = radial(at);
            return at + (1 / Math.Sqrt(y.Dot(y) + 1 - s * s) - 1) * y;
        }

        // The cuts are the boundary faces that lie in a plane through the z axis.
        IEnumerable<CurveEdge> cuts =
            from facet in Enumerable.Range(0, mesh.Twins.Length)
            let at = Array.ConvertAll(mesh.VerticesOfFacet(facet), vertex => mesh.Vertices[vertex])
            where mesh.Twins[facet] < 0 && at.All(one => at.All(other => Math.Abs(one.CrossZ(other)) < 1e-9))
            select new CurveEdge(facet, Reversed: false);
        return new(mesh.Shape, mesh.Vertices, mesh.CellVertices)
        {
            Curves = [new(1, "cuts", [.. cuts])],
            CurvedCells =
            [
                .. Enumerable.Range(0, mesh.CellCount)
                    .Select(cell => CurvedCell.Interpolate(Degree, xi => Map(cell, xi), dimension: 3)),
            ],
        };
    }

    private static Mesh Build(Point[] nodes, IEnumerable<int[]> cells)
    {
        var builder = new MeshBuilder("a built-in solid") { Dimension = 3 };
        foreach (Point node in nodes)
        {
            builder.AddNode(node);
        }

        foreach (int[] cell in cells)
        {
            builder.AddCell(cell);
        }

        return builder.Build();
    }
}
