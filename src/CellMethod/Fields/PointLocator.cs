namespace KiteVerify.CellMethod.Fields;

/// <summary>Finds points in a mesh, through a grid of buckets over its bounding box.</summary>
internal sealed class PointLocator
{
    /// <summary>In reference coordinates: a point this close to a corner lies on it.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// A curved boundary is only approximated, so a point on the true one may miss the mesh by this much of a cell.
    /// </summary>
    private const double CurvedWallTolerance = 1e-3;

    private readonly Mesh mesh;
    private readonly Point origin;
    private readonly Point extent;
    private readonly int side;
    private readonly List<int>?[] buckets;

    public PointLocator(Mesh mesh)
    {
        this.mesh = mesh;
        (origin, Point far) = mesh.BoundingBox();
        extent = far - origin;
        side = Math.Max(1, (int)Math.Pow(mesh.CellCount / 64.0, 1.0 / mesh.Dimension));
        buckets = new List<int>?[Bucket(far).Layer * side * side + side * side];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var (low, high) = Reach(cell);
            var (first, last) = (Bucket(low), Bucket(high));
            for (int layer = first.Layer; layer <= last.Layer; layer++)
            {
                for (int row = first.Row; row <= last.Row; row++)
                {
                    for (int column = first.Column; column <= last.Column; column++)
                    {
                        (buckets[(layer * side + row) * side + column] ??= []).Add(cell);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Every corner that holds the point: several on an edge, where the fields jump, and none outside the mesh.
    /// </summary>
    public CornerPoint[] Locate(Point point)
    {
        var (layer, row, column) = Bucket(point);
        List<int> cells = buckets[(layer * side + row) * side + column] ?? [];
        CornerPoint[] found = [.. cells.SelectMany(cell => CornersHolding(cell, point, Tolerance))];
        return found.Length > 0
            ? found
            : [.. cells.Where(mesh.IsCurved).SelectMany(cell => CornersHolding(cell, point, CurvedWallTolerance))];
    }

    private IEnumerable<CornerPoint> CornersHolding(int cell, Point point, double tolerance)
    {
        if (Invert(cell, point) is not { } inCell)
        {
            yield break;
        }

        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            Point xi = mesh.Shape.ToCorner(corner, inCell);
            if (mesh.Shape.Clearance(xi) >= -tolerance)
            {
                yield return new(cell, corner, xi);
            }
        }
    }

    // Newton's method from the straight cell's answer.
    private Point? Invert(int cell, Point point)
    {
        Point inCell = mesh.CornerFrame(cell, 0).Inverse() * (point - mesh.Vertex(cell, 0));
        if (!mesh.IsCurved(cell))
        {
            return inCell;
        }

        for (int iteration = 0; iteration < 30 && inCell.Length < 3; iteration++)
        {
            var (position, jacobian) = mesh.Map(new(cell, 0, inCell));
            Point change = jacobian.Inverse() * (point - position);
            inCell += change;
            if (change.Length < Tolerance)
            {
                return inCell;
            }
        }

        return null;
    }

    private (Point Low, Point High) Reach(int cell)
    {
        Point low = mesh.Vertex(cell, 0), high = low;
        for (int corner = 1; corner < mesh.Shape.Corners; corner++)
        {
            Point vertex = mesh.Vertex(cell, corner);
            (low, high) = (Point.Min(low, vertex), Point.Max(high, vertex));
        }

        double margin = (mesh.IsCurved(cell) ? 1 : 10 * Tolerance) * (high - low).Length;
        return (low - new Point(margin, margin, margin), high + new Point(margin, margin, margin));
    }

    private (int Layer, int Row, int Column) Bucket(Point point) => (
        mesh.Dimension == 2 ? 0 : (int)Math.Clamp((point.Z - origin.Z) / extent.Z * side, 0, side - 1),
        (int)Math.Clamp((point.Y - origin.Y) / extent.Y * side, 0, side - 1),
        (int)Math.Clamp((point.X - origin.X) / extent.X * side, 0, side - 1));
}
