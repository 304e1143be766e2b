namespace KiteVerify.Problems.Models;

/// <summary>
/// The circle that bounds a mesh which is a disk, or a sector of one. <see cref="LayerPlacement"/> looks for it to
/// decide whether a matched layer is radial.
/// </summary>
/// <param name="Centre">The centre of the circle.</param>
/// <param name="Radius">The radius of the circle.</param>
/// <param name="Normals">An outward normal, not of unit length, for each edge on the circle.</param>
internal sealed record RoundRim(Point Centre, double Radius, Point[] Normals)
{
    /// <summary>
    /// How far a vertex may miss the circle, relative to the radius. It allows for mesh files with four digits.
    /// </summary>
    private const double Tolerance = 1e-3;

    private const int FewestEdges = 3;

    /// <summary>Returns the rim of a disk or a sector, or null for any other shape.</summary>
    /// <param name="mesh">The mesh. Only its convex hull counts, so holes do not matter.</param>
    /// <param name="sagitta">How far a straight edge may stay inside the circle.</param>
    public static RoundRim? Of(Mesh mesh, double sagitta)
    {
        Point[] hull = ConvexHull(Enumerable.Range(0, mesh.Twins.Length)
            .Where(edge => mesh.Twins[edge] < 0).Select(edge => mesh.Vertices[mesh.CellVertices[edge]]));

        // A sector's apex is not on the circle, so try a few triples.
        return Enumerable.Range(0, Math.Min(hull.Length, 8))
            .Select(start => Circumcentre(Third(start, 0), Third(start, 1), Third(start, 2)))
            .Select((centre, start) => Around(centre, (hull[start] - centre).Length))
            .FirstOrDefault(rim => rim is not null);

        Point Third(int start, int third) => hull[(start + third * hull.Length / 3) % hull.Length];

        // The circle is the rim if every edge of the hull is a chord close to it, or runs along a radius as the sides
        // of a sector do.
        RoundRim? Around(Point centre, double radius)
        {
            double Gap(Point at) => radius - (at - centre).Length;
            double slack = Tolerance * radius, flatness = Math.Min(sagitta, 0.1 * radius);
            var normals = new List<Point>();
            foreach (var (from, to) in hull.Zip([.. hull[1..], hull[0]]))
            {
                Point middle = 0.5 * (from + to), along = to - from;
                bool isRadial = Math.Abs(along.CrossZ(centre - from)) <= slack * along.Length;
                bool isArc = Math.Max(Math.Abs(Gap(from)), Math.Abs(Gap(to))) <= slack
                    && (Gap(middle) <= flatness || Gap(middle) - Bulge(mesh, from, to) <= flatness);
                if (!(isRadial || isArc) || !(Gap(from) >= -slack))
                {
                    return null;
                }

                if (!isRadial)
                {
                    normals.Add(middle - centre);
                }
            }

            return normals.Count >= FewestEdges ? new(centre, radius, [.. normals]) : null;
        }
    }

    /// <summary>Tells whether the given sides of the bounding box include every side that the rim faces.</summary>
    public bool Faces(BoxSides sides) => Array.TrueForAll(Normals, normal => sides.HasFlag(
        Math.Abs(normal.X) > Math.Abs(normal.Y)
            ? normal.X > 0 ? BoxSides.Right : BoxSides.Left
            : normal.Y > 0 ? BoxSides.Top : BoxSides.Bottom));

    /// <summary>
    /// Returns how far the middle of the curved edge between two vertices leaves its chord, or 0 if there is no such
    /// edge.
    /// </summary>
    private static double Bulge(Mesh mesh, Point from, Point to)
    {
        int edge = mesh.CurvedCells is null
            ? -1
            : mesh.Edges.Find(Array.IndexOf(mesh.Vertices, from), Array.IndexOf(mesh.Vertices, to));
        var (cell, corner) = Math.DivRem(edge, mesh.Shape.Corners);
        return edge < 0
            ? 0
            : (mesh.Map(new(cell, corner, CellShape.OnSide(0, 0.5))).Position - 0.5 * (from + to)).Length;
    }

    private static Point Circumcentre(Point a, Point b, Point c)
    {
        var (u, v) = (b - a, c - a);
        return a + new Matrix3(u.X, u.Y, v.X, v.Y).Inverse() * new Point(u.Dot(u) / 2, v.Dot(v) / 2);
    }

    /// <summary>
    /// Returns the convex hull by Andrew's monotone chain: counter-clockwise, and without the points that lie on its
    /// edges.
    /// </summary>
    private static Point[] ConvexHull(IEnumerable<Point> points)
    {
        static IEnumerable<Point> Chain(IEnumerable<Point> sorted)
        {
            static bool TurnsLeft(Point u, Point v) => u.CrossZ(v) > 0;
            var chain = new List<Point>();
            foreach (Point point in sorted)
            {
                while (chain is [.., var before, var last] && !TurnsLeft(last - before, point - last))
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(point);
            }

            return chain.SkipLast(1);
        }

        Point[] sorted = [.. points.Distinct().OrderBy(point => (point.X, point.Y))];
        Point[] hull = [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];

        // Rounding leaves some vertices of a straight side just outside it.
        bool IsCorner(Point vertex, int i)
        {
            Point u = vertex - hull[(i + hull.Length - 1) % hull.Length], v = hull[(i + 1) % hull.Length] - vertex;
            return u.CrossZ(v) > 1e-4 * u.Length * v.Length || u.Dot(v) < 0;
        }

        return [.. hull.Where(IsCorner)];
    }
}
