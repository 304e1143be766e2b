namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Joins counter-clockwise cells along their edges. In a valid mesh no directed edge occurs twice: two cells that share one
/// are the same cell, or lie on the same side of it.
/// </summary>
internal sealed class CellTopology
{
    private readonly int corners;

    public CellTopology(CellShape shape, Point[] vertices, List<RawCell> raw, int[] vertexOfNode, MeshMessages messages)
    {
        corners = shape.Corners;
        Cells = raw;
        CellVertices = Flatten(vertexOfNode);
        Edges = new(shape, vertices.Length, CellVertices);
        CellOfRaw = new int[raw.Count];
        Cells = MergeRepeats(raw);
        if (Cells.Count < raw.Count)
        {
            CellVertices = Flatten(vertexOfNode);
            Edges = new(shape, vertices.Length, CellVertices);
        }

        for (int edge = 0; edge < CellVertices.Length; edge++)
        {
            if (FirstLike(edge) != edge)
            {
                throw Conflict(edge, vertices, messages);
            }
        }

        Twins = Edges.FindTwins();
    }

    public List<RawCell> Cells { get; }

    /// <summary>The cell that each added cell became.</summary>
    public int[] CellOfRaw { get; }

    public int[] CellVertices { get; }

    public EdgeIndex Edges { get; }

    public int[] Twins { get; }

    private int FirstLike(int edge) => Edges.Find(Edges.From(edge), Edges.To(edge));

    private int[] Flatten(int[] vertexOfNode)
    {
        int[] flat = new int[Cells.Count * corners];
        for (int cell = 0; cell < Cells.Count; cell++)
        {
            for (int corner = 0; corner < corners; corner++)
            {
                flat[cell * corners + corner] = vertexOfNode[Cells[cell][corner]];
            }
        }

        return flat;
    }

    private List<RawCell> MergeRepeats(List<RawCell> raw)
    {
        int kept = 0;
        for (int cell = 0; cell < raw.Count; cell++)
        {
            int first = FirstLike(cell * corners) / corners;
            CellOfRaw[cell] = first < cell && raw[first].HasNodesOf(raw[cell]) ? CellOfRaw[first] : kept++;
        }

        if (kept == raw.Count)
        {
            return raw;
        }

        var distinct = new List<RawCell>(kept);
        for (int cell = 0; cell < raw.Count; cell++)
        {
            if (CellOfRaw[cell] == distinct.Count)
            {
                distinct.Add(raw[cell]);
            }
        }

        return distinct;
    }

    private InputException Conflict(int edge, Point[] vertices, MeshMessages messages)
    {
        int from = Edges.From(edge), to = Edges.To(edge);
        long[] sharing =
        [
            .. Enumerable.Range(0, CellVertices.Length)
                .Where(other => (Edges.From(other), Edges.To(other)) == (from, to) || (Edges.To(other), Edges.From(other)) == (from, to))
                .Select(other => Cells[other / corners].Origin.Number),
        ];
        string place = $"the edge from {vertices[from]} to {vertices[to]}";
        string cause = sharing.Length == 2
            ? $"the mesh is folded: elements {sharing[0]} and {sharing[1]} overlap, on the same side of {place}."
            : $"the mesh is non-manifold: {sharing.Length} cells share {place}, among them elements {string.Join(", ", sharing[..3])}.";
        return messages.Error(Cells[edge / corners].Origin, $"{cause} An edge can have one cell on each side: mesh the surface again.");
    }
}
