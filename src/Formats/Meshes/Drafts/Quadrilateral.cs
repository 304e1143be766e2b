using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// A quadrilateral from a mesh file, straight or curved. The solver takes only triangles or parallelograms, so this
/// type tells whether it is a parallelogram, and otherwise how to split it into two triangles. Corners are counted
/// modulo 4, and side i runs from corner i to corner i + 1.
/// </summary>
internal readonly ref struct Quadrilateral
{
    private readonly ReadOnlySpan<Point> nodes;
    private readonly int order;

    /// <summary>Wraps the nodes of a quadrilateral without copying them.</summary>
    /// <param name="nodes">
    /// The positions in Gmsh's order: the vertices, then side by side. Interior nodes are not used.
    /// </param>
    /// <param name="order">The geometry order of its sides.</param>
    public Quadrilateral(ReadOnlySpan<Point> nodes, int order)
    {
        this.nodes = nodes;
        this.order = order;
    }

    public bool IsParallelogram =>
        CellChecks.IsParallelogram(nodes[0], nodes[1], nodes[2], nodes[3]) && HasStraightSides();

    /// <summary>
    /// Rates the split along the diagonal from a corner. The rating is positive if both triangles are valid, and larger
    /// for better shapes.
    /// </summary>
    public double Merit(int corner) => Math.Min(HalfMerit(corner), HalfMerit(corner + 2));

    /// <summary>Returns the curved geometry of the triangle of a corner and the next two, or null at order 1.</summary>
    public CurvedCell? Half(int corner)
    {
        if (order == 1)
        {
            return null;
        }

        var points = new Point[3 * order];
        (points[0], points[1], points[2]) = (Vertex(corner), Vertex(corner + 1), Vertex(corner + 2));
        for (int step = 1; step < order; step++)
        {
            points[2 + step] = OnSide(corner, step);
            points[1 + order + step] = OnSide(corner + 1, step);
            points[2 * order + step] = OnDiagonal(corner + 2, step);
        }

        return HighOrderNodes.Simplex(points, order);
    }

    /// <summary>
    /// Returns twice a triangle's signed area over the sum of its squared edges, less 1 if its curved map is inverted.
    /// </summary>
    private double HalfMerit(int corner)
    {
        Point a = Vertex(corner + 1) - Vertex(corner), b = Vertex(corner + 2) - Vertex(corner);
        double sense = (nodes[2] - nodes[0]).CrossZ(nodes[3] - nodes[1]) < 0 ? -1 : 1;
        double merit = sense * a.CrossZ(b) / (a.Dot(a) + b.Dot(b) + (b - a).Dot(b - a));
        return Half(corner) is { } half && (sense > 0 ? half : half.Mirrored()).FindInversion() is not null
            ? merit - 1
            : merit;
    }

    private Point Vertex(int corner) => nodes[corner % 4];

    private Point OnSide(int side, int step) => nodes[3 + side % 4 * (order - 1) + step];

    private Point OnChord(int from, int to, int step) =>
        Vertex(from) + (double)step / order * (Vertex(to) - Vertex(from));

    /// <summary>Returns the offset of a side's node from the side's chord.</summary>
    private Point Bulge(int side, int step) => OnSide(side, step) - OnChord(side, side + 1, step);

    /// <summary>
    /// Places a node of the diagonal by Coons's blend of the sides' bulges, so that the diagonal follows a thin bent
    /// cell.
    /// </summary>
    private Point OnDiagonal(int corner, int step)
    {
        double t = (double)step / order;
        return OnChord(corner, corner + 2, step)
            + (1 - t) * (Bulge(corner, step) + Bulge(corner + 3, order - step))
            + t * (Bulge(corner + 1, step) + Bulge(corner + 2, order - step));
    }

    private bool HasStraightSides()
    {
        for (int node = 0; node < 4 * (order - 1); node++)
        {
            int side = node / (order - 1);
            Point from = Vertex(side), along = Vertex(side + 1) - from;
            double tolerance = CurvedGeometry.StraightTolerance * along.Length + CurvedGeometry.Rounding(from);
            if (Math.Abs(along.CrossZ(nodes[4 + node] - from)) > tolerance * along.Length)
            {
                return false;
            }
        }

        return true;
    }
}
