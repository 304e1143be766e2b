namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Tests and transforms the geometry of a curved triangle or tetrahedron. Such a cell is a polynomial map of some order
/// from the reference cell, given by its nodes: the images of the lattice points (i, j, k) / order.
/// </summary>
internal static class CurvedGeometry
{
    /// <summary>Meshers place the nodes of a straight cell to about this fraction of its size.</summary>
    public const double StraightTolerance = 1e-8;

    // A tetrahedron whose Jacobian stays above this share of its greatest value needs no closer look.
    private const double SafeRatio = 0.25;

    public static int NodeCount(int order, int dimension = 2) =>
        (order + 1) * (order + 2) / 2 * (dimension == 3 ? order + 3 : 3) / 3;

    /// <summary>Returns the position of the lattice point (i, j, k) / order in a cell's array of nodes.</summary>
    public static int Index(int order, int i, int j, int k = 0) =>
        NodeCount(order, 3) - NodeCount(order - k, 3) + j * (2 * (order - k) + 3 - j) / 2 + i;

    /// <summary>Returns how far rounding can have moved a point with these coordinates.</summary>
    public static double Rounding(Point point) => 2e-15 * (Math.Abs(point.X) + Math.Abs(point.Y) + Math.Abs(point.Z));

    /// <summary>Tells whether every node lies where the affine map through the vertices would put it.</summary>
    public static bool IsStraight(this CurvedCell cell)
    {
        var (order, nodes) = cell;
        Point Step(int node) => 1.0 / order * (nodes[node] - nodes[0]);
        Point alongX = Step(order), alongY = Step(NodeCount(order) - 1), alongZ = Step(nodes.Length - 1);
        double tolerance = StraightTolerance * order * Math.Min(alongX.Length, alongY.Length) + Rounding(nodes[0]);
        int node = 0;
        foreach (var (i, j, k) in cell.Lattice(order))
        {
            Point offset = nodes[node] - nodes[0] - i * alongX - j * alongY - k * alongZ;
            if (!(offset.Length <= tolerance))
            {
                return false;
            }

            node++;
        }

        return true;
    }

    /// <summary>Returns the same cell with its second and third vertex exchanged.</summary>
    public static CurvedCell Mirrored(this CurvedCell cell) => cell with
    {
        Nodes = [.. cell.Lattice(cell.Order).Select(at => cell.Nodes[Index(cell.Order, at.J, at.I, at.K)])],
    };

    /// <summary>
    /// Returns the part of a cell that has these vertices in the reference cell, or null if that part is straight.
    /// </summary>
    public static CurvedCell? Part(this CurvedCell cell, Point[] vertices)
    {
        Point origin = vertices[0];
        var frame = Matrix3.FromColumns(vertices[1] - origin, vertices[2] - origin, vertices[^1] - origin);
        var part = CurvedCell.Interpolate(cell.Order, xi => cell.Map(origin + frame * xi).Position, cell.Dimension());
        return part.IsStraight() ? null : part;
    }

    /// <summary>
    /// Returns a position where the Jacobian's determinant is not positive, or null. It searches a lattice three times
    /// finer than the determinant's degree needs.
    /// </summary>
    public static Point? FindInversion(this CurvedCell cell)
    {
        if (cell.Dimension() == 3 && cell.JacobianRatio() > SafeRatio)
        {
            return null;
        }

        foreach (var (position, jacobian) in cell.Samples(3))
        {
            if (!(jacobian.Determinant > 0))
            {
                return position;
            }
        }

        return null;
    }

    /// <summary>
    /// Returns the least determinant of the Jacobian divided by the greatest, sampled on the lattice of the
    /// determinant's degree.
    /// </summary>
    public static double JacobianRatio(this CurvedCell cell)
    {
        double[] values = [.. cell.Samples(1).Select(point => point.Jacobian.Determinant)];
        return values.Min() / values.Max(Math.Abs);
    }

    private static int Dimension(this CurvedCell cell) => cell.Nodes.Length > NodeCount(cell.Order) ? 3 : 2;

    private static IEnumerable<MappedPoint> Samples(this CurvedCell cell, int density)
    {
        int steps = density * cell.Dimension() * (cell.Order - 1);
        return cell.Lattice(steps)
            .Select(at => cell.Map(new((double)at.I / steps, (double)at.J / steps, (double)at.K / steps)));
    }

    private static IEnumerable<(int I, int J, int K)> Lattice(this CurvedCell cell, int steps)
    {
        for (int k = 0; k <= (cell.Dimension() == 3 ? steps : 0); k++)
        {
            for (int j = 0; j <= steps - k; j++)
            {
                for (int i = 0; i <= steps - j - k; i++)
                {
                    yield return (i, j, k);
                }
            }
        }
    }
}
