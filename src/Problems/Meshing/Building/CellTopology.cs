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
        CellOfRaw = [.. Enumerable.Range(0, raw.Count)];
        if (FindRepeatedEdge(vertices.Length) >= 0)
        {
            Cells = MergeRepeats(raw);
            CellVertices = Flatten(vertexOfNode);
            Edges = new(shape, vertices.Length, CellVertices);
            if (FindRepeatedEdge(vertices.Length) is >= 0 and var edge)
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

    private int FindRepeatedEdge(int vertexCount)
    {
        int[] reachedFrom = new int[vertexCount];
        Array.Fill(reachedFrom, -1);
        for (int from = 0; from < vertexCount; from++)
        {
            foreach (int edge in Edges.Leaving(from))
            {
                ref int last = ref reachedFrom[Edges.To(edge)];
                if (last == from)
                {
                    return edge;
                }

                last = from;
            }
        }

        return -1;
    }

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
        var distinct = new List<RawCell>();
        for (int cell = 0; cell < raw.Count; cell++)
        {
            int first = Edges.Find(Edges.From(cell * corners), Edges.To(cell * corners)) / corners;
            CellOfRaw[cell] = first < cell && raw[first].HasNodesOf(raw[cell]) ? CellOfRaw[first] : distinct.Count;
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
