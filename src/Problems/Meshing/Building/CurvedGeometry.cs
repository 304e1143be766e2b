namespace KiteVerify.Problems.Meshing.Building;

/// <summary>Questions about the shape of a curved triangle.</summary>
internal static class CurvedGeometry
{
    /// <summary>Meshers place the nodes of a straight cell to about this fraction of its size.</summary>
    public const double StraightTolerance = 1e-8;

    public static int NodeCount(int order) => (order + 1) * (order + 2) / 2;

    /// <summary>Where the lattice point (i, j) / order is stored.</summary>
    public static int Index(int order, int i, int j) => j * (2 * order + 3 - j) / 2 + i;

    /// <summary>How far rounding can have moved a point with these coordinates.</summary>
    public static double Rounding(Point point) => 2e-15 * (Math.Abs(point.X) + Math.Abs(point.Y));

    public static bool IsStraight(this CurvedCell cell)
    {
        var (order, nodes) = cell;
        Point alongX = 1.0 / order * (nodes[order] - nodes[0]), alongY = 1.0 / order * (nodes[^1] - nodes[0]);
        double tolerance = StraightTolerance * order * Math.Min(alongX.Length, alongY.Length) + Rounding(nodes[0]);
        for (int j = 0, node = 0; j <= order; j++)
        {
            for (int i = 0; i <= order - j; i++, node++)
            {
                if (!((nodes[node] - nodes[0] - i * alongX - j * alongY).Length <= tolerance))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The same triangle with its second and third vertex exchanged.</summary>
    public static CurvedCell Mirrored(this CurvedCell cell)
    {
        var nodes = new Point[cell.Nodes.Length];
        for (int j = 0, node = 0; j <= cell.Order; j++)
        {
            for (int i = 0; i <= cell.Order - j; i++, node++)
            {
                nodes[node] = cell.Nodes[Index(cell.Order, j, i)];
            }
        }

        return cell with { Nodes = nodes };
    }

    /// <summary>A place where the Jacobian is not positive, on a lattice three times finer than its degree needs.</summary>
    public static Point? FindInversion(this CurvedCell cell)
    {
        int steps = 6 * (cell.Order - 1);
        for (int j = 0; j <= steps; j++)
        {
            for (int i = 0; i <= steps - j; i++)
            {
                var (position, jacobian) = cell.Map(new((double)i / steps, (double)j / steps));
                if (!(jacobian.Determinant > 0))
                {
                    return position;
                }
            }
        }

        return null;
    }
}
