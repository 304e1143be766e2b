namespace KiteVerify.CellMethod.Fields;

/// <summary>
/// Finds the cell and the reference coordinates of a point, for probes and sources. A uniform grid of buckets covers
/// the mesh's bounding box, and each bucket lists the cells that may reach into it. An answer names a corner, the part
/// of a cell at one vertex.
/// </summary>
internal sealed class PointLocator
{
    /// <summary>A point this close to a corner, in reference coordinates, lies on it.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// A curved boundary is only approximated, so a point on the true one may miss the mesh by this much of a cell.
    /// </summary>
    private const double CurvedWallTolerance = 1e-3;

    private readonly Mesh mesh;
    private readonly Point origin;
    private readonly Point extent;
    private readonly int bucketsPerAxis;
    private readonly List<int>?[] buckets;

    public PointLocator(Mesh mesh)
    {
        this.mesh = mesh;
        var (near, far) = mesh.BoundingBox();
        origin = near;
        extent = far - origin;
        bucketsPerAxis = Math.Max(1, (int)Math.Pow(mesh.CellCount / 64.0, 1.0 / mesh.Dimension));
        buckets = new List<int>?[(Bucket(far).Layer + 1) * bucketsPerAxis * bucketsPerAxis];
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
                        int index = (layer * bucketsPerAxis + row) * bucketsPerAxis + column;
                        List<int> bucket = buckets[index] ??= [];
                        bucket.Add(cell);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Returns every corner that holds the point: several on an edge, where the fields jump, and none outside the mesh.
    /// </summary>
    public CornerPoint[] Locate(Point point)
    {
        var (layer, row, column) = Bucket(point);
        List<int> cells = buckets[(layer * bucketsPerAxis + row) * bucketsPerAxis + column] ?? [];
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

    /// <summary>
    /// Returns a point's reference coordinates in a cell. On a curved cell it uses Newton's method, starting from the
    /// straight cell's answer, and returns null if that does not converge.
    /// </summary>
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

    /// <summary>Returns a box that holds the cell, with a wide margin if the cell is curved.</summary>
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

    private (int Layer, int Row, int Column) Bucket(Point point)
    {
        int Along(double offset, double length) =>
            (int)Math.Clamp(offset / length * bucketsPerAxis, 0, bucketsPerAxis - 1);
        int layer = mesh.Dimension == 2 ? 0 : Along(point.Z - origin.Z, extent.Z);
        return (layer, Along(point.Y - origin.Y, extent.Y), Along(point.X - origin.X, extent.X));
    }
}
