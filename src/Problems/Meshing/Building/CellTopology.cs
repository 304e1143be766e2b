namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Finds which cells are neighbours, for <see cref="MeshBuilder"/>. A facet is an edge of a plane cell or a face of a
/// tetrahedron, directed by the cell's positive orientation. In a valid mesh no directed facet occurs twice. Two cells
/// that share one are either the same cell, and are merged, or lie on the same side of it, and are refused.
/// </summary>
internal sealed class CellTopology
{
    private readonly int corners;
    private readonly bool isSolid;

    public CellTopology(CellShape shape, Point[] vertices, List<RawCell> raw, int[] vertexOfNode, MeshMessages messages)
    {
        corners = shape.Corners;
        isSolid = shape.Dimension == 3;
        Cells = raw;
        CellVertices = Flatten(vertexOfNode);
        Edges = new(shape, vertices.Length, CellVertices);
        CellOfRaw = [.. Enumerable.Range(0, raw.Count)];
        if (FindRepeatedFacet(vertices.Length) >= 0)
        {
            Cells = MergeRepeats(raw);
            CellVertices = Flatten(vertexOfNode);
            Edges = new(shape, vertices.Length, CellVertices);
            int facet = FindRepeatedFacet(vertices.Length);
            if (facet >= 0)
            {
                throw Conflict(facet, vertices, messages);
            }
        }

        Twins = Edges.FindTwins();
    }

    /// <summary>The cells without their repeats.</summary>
    public List<RawCell> Cells { get; }

    /// <summary>For each cell as it was added, its index in <see cref="Cells"/>.</summary>
    public int[] CellOfRaw { get; }

    public int[] CellVertices { get; }

    public EdgeIndex Edges { get; }

    /// <summary>For each facet, the same facet in the neighbouring cell, or −1 on the boundary.</summary>
    public int[] Twins { get; }

    /// <summary>Returns the vertices of a facet. Face c of a tetrahedron has all its vertices but c.</summary>
    private Segment Facet(int facet) => isSolid
        ? new(CellVertices[facet ^ 1], CellVertices[facet ^ 2], CellVertices[facet ^ 3])
        : new(Edges.From(facet), Edges.To(facet));

    /// <summary>Returns a directed facet that occurs twice, or −1.</summary>
    private int FindRepeatedFacet(int vertexCount) => isSolid
        ? Enumerable.Range(0, CellVertices.Length).FirstOrDefault(face => Facet(face).FindIn(Edges) != face, -1)
        : FindRepeatedEdge(vertexCount);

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

    /// <summary>Returns the vertices of all cells in one array, cell by cell.</summary>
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

    /// <summary>
    /// Returns the first of each set of cells with the same nodes, and updates <see cref="CellOfRaw"/>.
    /// </summary>
    private List<RawCell> MergeRepeats(List<RawCell> raw)
    {
        var distinct = new List<RawCell>();
        for (int cell = 0; cell < raw.Count; cell++)
        {
            int first = Facet(cell * corners).FindIn(Edges) / corners;
            CellOfRaw[cell] = first < cell && raw[first].HasNodesOf(raw[cell]) ? CellOfRaw[first] : distinct.Count;
            if (CellOfRaw[cell] == distinct.Count)
            {
                distinct.Add(raw[cell]);
            }
        }

        return distinct;
    }

    private InputException Conflict(int facet, Point[] vertices, MeshMessages messages)
    {
        var (from, to, third) = Facet(facet);
        long[] sharing =
        [
            .. Enumerable.Range(0, CellVertices.Length)
                .Where(other => Facet(other).Key == Facet(facet).Key)
                .Select(other => Cells[other / corners].Origin.Number),
        ];
        string place = isSolid
            ? $"the face with the corners {vertices[from].ToString(3)}, {vertices[to].ToString(3)} "
                + $"and {vertices[third].ToString(3)}"
            : $"the edge from {vertices[from]} to {vertices[to]}";
        string cause = sharing.Length == 2
            ? $"the mesh is folded: elements {sharing[0]} and {sharing[1]} overlap, on the same side of {place}."
            : $"the mesh is non-manifold: "
                + $"{sharing.Length} cells share {place}, among them elements {string.Join(", ", sharing[..3])}.";
        var (side, domain) = isSolid ? ("A face", "volume") : ("An edge", "surface");
        return messages.Error(
            Cells[facet / corners].Origin, $"{cause} {side} can have one cell on each side: mesh the {domain} again.");
    }
}
