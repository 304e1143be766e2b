using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>The node order that Gmsh and VTK share: vertices, each edge from its first vertex on, then the interior likewise.</summary>
internal static class HighOrderNodes
{
    private static readonly (int I, int J)[][] Lattices = [.. Enumerable.Range(0, MeshLimits.MaxGeometryOrder + 1).Select(TriangleLattice)];

    /// <summary>The lattice points (i, j) / order of a triangle, in that order.</summary>
    public static (int I, int J)[] TriangleLattice(int order)
    {
        var points = new List<(int, int)>();
        for (int low = 0, size = order; size >= 0; low++, size -= 3)
        {
            int high = low + size;
            IEnumerable<int> steps = Enumerable.Range(1, Math.Max(0, size - 1));
            points.AddRange(size == 0 ? [(low, low)] : [(low, low), (high, low), (low, high)]);
            points.AddRange(steps.Select(step => (low + step, low)));
            points.AddRange(steps.Select(step => (high - step, low + step)));
            points.AddRange(steps.Select(step => (low, high - step)));
        }

        return [.. points];
    }

    /// <summary>A triangle from all its nodes, or from those on its edges alone.</summary>
    public static CurvedCell Triangle(ReadOnlySpan<Point> points, int order)
    {
        var lattice = Lattices[order];
        var nodes = new Point[lattice.Length];
        for (int node = 0; node < points.Length; node++)
        {
            nodes[CurvedGeometry.Index(order, lattice[node].I, lattice[node].J)] = points[node];
        }

        // An edge of the map depends only on the nodes of that edge, so the missing ones do not disturb the blend.
        var triangle = new CurvedCell(order, nodes);
        foreach (var (i, j) in lattice.AsSpan(points.Length))
        {
            nodes[CurvedGeometry.Index(order, i, j)] = points[0];
        }

        foreach (var (i, j) in lattice.AsSpan(points.Length))
        {
            nodes[CurvedGeometry.Index(order, i, j)] = Blend(triangle, points, new((double)i / order, (double)j / order));
        }

        return triangle;
    }

    // x = Σ λ_a x_a + Σ_edges λ_a λ_b d(s) / (s (1 − s)), where d is the edge's offset from its chord and s = (1 + λ_b − λ_a) / 2.
    private static Point Blend(CurvedCell triangle, ReadOnlySpan<Point> vertices, Point xi)
    {
        ReadOnlySpan<double> lambda = [1 - xi.X - xi.Y, xi.X, xi.Y];
        Point sum = default;
        for (int a = 0; a < 3; a++)
        {
            int b = (a + 1) % 3;
            double s = (1 + lambda[b] - lambda[a]) / 2;
            Point offset = triangle.Map(CellShape.Triangle.ToCell(a, new(s, 0))).Position - vertices[a] - s * (vertices[b] - vertices[a]);
            sum += lambda[a] * (vertices[a] - vertices[0]) + lambda[a] * lambda[b] / (s * (1 - s)) * offset;
        }

        return vertices[0] + sum;
    }
}
