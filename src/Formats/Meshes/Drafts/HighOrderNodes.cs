using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Converts the nodes of a curved triangle or tetrahedron from the order of a mesh file to a <c>CurvedCell</c>. The
/// order is Gmsh's, which on triangles is VTK's too: the vertices, each edge from its first vertex on, each face as a
/// smaller triangle, and then the interior as a smaller cell. "Lattice" here means the evenly spaced nodes of the
/// reference cell, in whole coordinates from 0 to the geometry order.
/// </summary>
internal static class HighOrderNodes
{
    /// <summary>The vertices of a tetrahedron's edges, in Gmsh's order. A triangle has the first three.</summary>
    public static readonly (int From, int To)[] Edges = [(0, 1), (1, 2), (2, 0), (3, 0), (3, 2), (3, 1)];

    private static readonly int[][] Faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2]];
    private static readonly Point[] Vertices = [default, Point.Along(0), Point.Along(1), Point.Along(2)];

    // The first index is 0 for triangles and 1 for tetrahedra, and the second is the order.
    private static readonly Point[][][] Lattices =
    [
        .. Enumerable.Range(3, 2).Select(corners => Enumerable.Range(0, MeshLimits.MaxGeometryOrder + 1)
            .Select(order => Lattice(corners, order).ToArray()).ToArray()),
    ];

    /// <summary>
    /// Lists the nodes of a triangle in Gmsh's order. The entry (i, j) is the reference point (i, j) / order.
    /// </summary>
    public static (int I, int J)[] TriangleLattice(int order) =>
        [.. Lattice(3, order).Select(at => ((int)at.X, (int)at.Y))];

    /// <summary>
    /// Makes a curved triangle or tetrahedron from all its nodes, or from those on its edges alone. Missing nodes are
    /// then blended from the edges.
    /// </summary>
    public static CurvedCell Simplex(ReadOnlySpan<Point> points, int order, int corners = 3)
    {
        Point[] lattice = Lattices[corners - 3][order], nodes = new Point[lattice.Length];
        int Index(int node) =>
            CurvedGeometry.Index(order, (int)lattice[node].X, (int)lattice[node].Y, (int)lattice[node].Z);

        // An edge of the map depends only on the nodes of that edge, so the missing ones do not disturb the blend.
        for (int node = 0; node < lattice.Length; node++)
        {
            nodes[Index(node)] = points[node < points.Length ? node : 0];
        }

        var cell = new CurvedCell(order, nodes);
        for (int node = points.Length; node < lattice.Length; node++)
        {
            var (i, j, k) = (lattice[node].X, lattice[node].Y, lattice[node].Z);
            nodes[Index(node)] = Blend(cell, points[..corners], new(i / order, j / order, k / order));
        }

        return cell;
    }

    /// <summary>
    /// Lists the lattice points of a cell with 3 or 4 vertices in Gmsh's order, by recursion into its interior.
    /// </summary>
    private static List<Point> Lattice(int corners, int order)
    {
        if (order <= 0)
        {
            return order == 0 ? [default] : [];
        }

        List<Point> points = [.. Vertices.Take(corners).Select(vertex => order * vertex)];
        foreach (var (from, to) in Edges.Take(3 * corners - 6))
        {
            points.AddRange(Enumerable.Range(1, order - 1)
                .Select(step => (order - step) * Vertices[from] + step * Vertices[to]));
        }

        foreach (int[] face in corners == 4 ? Faces : [])
        {
            Point a = Vertices[face[0]], b = Vertices[face[1]], c = Vertices[face[2]];
            points.AddRange(
                Lattice(3, order - 3).Select(at => order * a + (at.X + 1) * (b - a) + (at.Y + 1) * (c - a)));
        }

        points.AddRange(Lattice(corners, order - corners).Select(at => at + new Point(1, 1, corners - 3)));
        return points;
    }

    /// <summary>
    /// Returns the position of the reference point ξ by transfinite interpolation of the edges: x = Σ λ_a x_a + Σ_edges
    /// λ_a λ_b d(s) / (s (1 − s)). Here λ are the barycentric coordinates of ξ, x_a the vertices, d the offset of the
    /// edge from a to b from its chord, and s = (1 + λ_b − λ_a) / 2.
    /// </summary>
    private static Point Blend(CurvedCell cell, ReadOnlySpan<Point> vertices, Point xi)
    {
        ReadOnlySpan<double> lambda = [1 - xi.X - xi.Y - xi.Z, xi.X, xi.Y, xi.Z];
        Point sum = default;
        foreach (var (edge, (a, b)) in Edges.Take(3 * vertices.Length - 6).Index())
        {
            double s = (1 + lambda[b] - lambda[a]) / 2;
            Point offset = cell.Map(Vertices[a] + s * (Vertices[b] - Vertices[a])).Position
                - vertices[a] - s * (vertices[b] - vertices[a]);

            // The first four edges start at the four vertices.
            sum += (edge < 4 ? lambda[a] : 0) * (vertices[a] - vertices[0])
                + lambda[a] * lambda[b] / (s * (1 - s)) * offset;
        }

        return vertices[0] + sum;
    }
}
