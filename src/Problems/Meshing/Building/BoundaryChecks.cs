namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Finds hanging nodes, coincident nodes and overlaps in a planar mesh, for <see cref="MeshBuilder"/>. It is enough to
/// examine the boundary edges, which have a cell on one side only, because cells that are joined consistently cover a
/// point as often as the boundary winds around it.
/// </summary>
internal sealed class BoundaryChecks
{
    /// <summary>Points that are closer than this fraction of an edge count as the same.</summary>
    public const double Tolerance = 1e-8;

    public const string Remedy =
        "Surfaces that touch must share their nodes (in Gmsh: Coherence, or BooleanFragments).";

    private readonly Mesh mesh;
    private readonly Func<int, ElementOrigin> originOf;
    private readonly MeshMessages messages;
    private readonly int[] boundary;
    private readonly BoxTree tree;
    private readonly List<int> near = [];
    private readonly SortedSet<int> coincident = [];

    public BoundaryChecks(Mesh mesh, Func<int, ElementOrigin> originOf, MeshMessages messages)
    {
        this.mesh = mesh;
        this.originOf = originOf;
        this.messages = messages;
        boundary = [.. Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0)];
        tree = new([.. boundary.Select(BoxOf)]);
    }

    /// <summary>
    /// Throws on an overlap or a hanging node, and returns the vertices that coincide with earlier ones.
    /// </summary>
    public SortedSet<int> Run()
    {
        foreach (int edge in boundary)
        {
            tree.Find(BoxOf(edge), near);
            foreach (int other in near)
            {
                CheckPair(edge, boundary[other]);
            }
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            CheckCell(cell);
        }

        return coincident;
    }

    private int CellOf(int edge) => edge / mesh.Shape.Corners;

    private (Point From, Point To) Ends(int edge) =>
        (mesh.Vertices[mesh.Edges.From(edge)], mesh.Vertices[mesh.Edges.To(edge)]);

    private static double Margin(Point from, Point to) =>
        Tolerance * (to - from).Length + CurvedGeometry.Rounding(from);

    private Box BoxOf(int edge)
    {
        var (from, to) = Ends(edge);
        return Box.Around(from, Margin(from, to)).Join(Box.Around(to, Margin(from, to)));
    }

    /// <summary>
    /// Checks whether another boundary edge starts where this one does, or inside it, which is a hanging node.
    /// </summary>
    private void CheckPair(int edge, int other)
    {
        var (from, to) = Ends(edge);
        var (point, next) = Ends(other);
        double margin = Math.Min(Margin(from, to), Margin(point, next));
        if ((point - from).Length <= margin)
        {
            if (other != edge && (next - to).Length <= margin)
            {
                throw Overlap(CellOf(edge), other);
            }

            if (mesh.Edges.From(other) > mesh.Edges.From(edge))
            {
                coincident.Add(mesh.Edges.From(other));
            }
        }
        else if (CellOf(other) != CellOf(edge) && (point - to).Length > margin && LiesInside(edge, point, margin))
        {
            ElementOrigin origin = originOf(CellOf(edge));
            throw messages.Error(
                origin,
                $"there is a hanging node at {point}: "
                + $"a vertex of element {originOf(CellOf(other)).Number} lies inside an edge of " +
                $"element {origin.Number}. {Remedy}");
        }
    }

    /// <summary>Tells whether an edge is straight and has the point between its ends.</summary>
    private bool LiesInside(int edge, Point point, double margin)
    {
        var (from, to) = Ends(edge);
        Point along = to - from;
        double fraction = along.Dot(point - from) / along.Dot(along);
        Point middle = mesh.Map(new(CellOf(edge), edge % mesh.Shape.Corners, new(0.5, 0))).Position;
        return fraction is > 0 and < 1 && IsOnLine(point) && IsOnLine(middle);

        bool IsOnLine(Point candidate) => Math.Abs(along.CrossZ(candidate - from)) <= margin * along.Length;
    }

    /// <summary>
    /// Refuses a boundary edge that enters this cell. Chords say nothing certain about curved cells, so only straight
    /// cells are searched, and of a curved edge only its start is tested.
    /// </summary>
    private void CheckCell(int cell)
    {
        if (mesh.IsCurved(cell))
        {
            return;
        }

        var box = Box.Around(mesh.Vertex(cell, 0));
        for (int corner = 1; corner < mesh.Shape.Corners; corner++)
        {
            box = box.Join(Box.Around(mesh.Vertex(cell, corner)));
        }

        tree.Find(box, near);
        foreach (int found in near)
        {
            int edge = boundary[found];
            if (CellOf(edge) != cell && Enters(edge, cell))
            {
                throw Overlap(cell, edge);
            }
        }
    }

    /// <summary>
    /// Tells whether any of an edge is left after clipping it to the half-planes of a cell, each moved inward by the
    /// tolerance.
    /// </summary>
    private bool Enters(int edge, int cell)
    {
        var (from, to) = Ends(edge);
        to = mesh.IsCurved(CellOf(edge)) ? from : to;
        double first = 0, last = 1;
        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            var (start, end) = Ends(cell * mesh.Shape.Corners + corner);
            double inset = Margin(start, end) * (end - start).Length;
            double depthFrom = (end - start).CrossZ(from - start) - inset,
                depthTo = (end - start).CrossZ(to - start) - inset;
            if (depthFrom <= 0 && depthTo <= 0)
            {
                return false;
            }

            double crossing = depthFrom / (depthFrom - depthTo);
            first = depthFrom < 0 ? Math.Max(first, crossing) : first;
            last = depthTo < 0 ? Math.Min(last, crossing) : last;
        }

        return first < last;
    }

    private InputException Overlap(int cell, int edge) => messages.Error(
        originOf(cell),
        $"elements {originOf(cell).Number} and {originOf(CellOf(edge)).Number} overlap near {Ends(edge).From}: "
        + "the mesh is folded, " +
        $"or one surface lies on another. {Remedy}");
}
