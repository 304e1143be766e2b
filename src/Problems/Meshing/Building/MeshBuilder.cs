namespace KiteVerify.Problems.Meshing.Building;

/// <summary>Where a cell was read, for messages: its element number, and its line if the file is text.</summary>
internal readonly record struct ElementOrigin(long Number, int Line = 0);

/// <summary>
/// Turns nodes, cells and groups, as a file or a generator gives them, into a valid <see cref="Mesh"/>. Add them all,
/// then call <see cref="Build"/>. Cells of negative orientation are turned, unused nodes are dropped and repeated cells
/// are merged; otherwise the order of nodes and cells is kept. The nodes that remain are the mesh's vertices.
/// </summary>
/// <param name="source">The file's name, for messages.</param>
/// <param name="warn">Receives a sentence for each thing that is accepted but suspect.</param>
internal sealed class MeshBuilder(string source = "mesh", Action<string>? warn = null)
{
    private readonly List<Point> nodes = [];
    private readonly List<RawCell> cells = [];
    private readonly MeshMessages messages = new(source, warn);

    /// <summary>The dimension of the mesh: 2 for triangles or parallelograms, and 3 for tetrahedra.</summary>
    public int Dimension { get; set; } = 2;

    /// <summary>The regions. Their members are the indices that <see cref="AddCell"/> returns.</summary>
    public GroupTable<int> Regions { get; set; } = new();

    public GroupTable<Segment> Curves { get; set; } = new();

    public int AddNode(Point position)
    {
        nodes.Add(position);
        return nodes.Count - 1;
    }

    /// <summary>Makes room for this many more cells at once.</summary>
    public void Reserve(int count) => cells.EnsureCapacity(Math.Min(cells.Count + count, MeshLimits.MaxCells));

    public Point Node(int node) => nodes[node];

    public void MoveNode(int node, Point position) => nodes[node] = position;

    /// <summary>
    /// Adds a cell in either orientation, and returns its index. Without an origin, messages number the cells from 1.
    /// </summary>
    public int AddCell(ReadOnlySpan<int> vertices, ElementOrigin? origin = null, CurvedCell? geometry = null)
    {
        if (cells.Count == MeshLimits.MaxCells)
        {
            throw messages.Error($"the mesh has more than {MeshLimits.MaxCells:N0} cells, which is the limit.");
        }

        cells.Add(
            new(vertices, origin ?? new(cells.Count + 1), geometry is null || geometry.IsStraight() ? null : geometry));
        return cells.Count - 1;
    }

    /// <summary>Checks what was added, and returns the mesh.</summary>
    /// <exception cref="InputException">The cells do not form a conforming mesh.</exception>
    public Mesh Build()
    {
        CellShape shape = CellChecks.CheckAndOrient(cells, nodes, Dimension, messages);
        int[] vertexOfNode = NumberUsedNodes(out Point[] vertices);
        var topology = new CellTopology(shape, vertices, cells, vertexOfNode, messages);
        var mesh = new Mesh(shape, vertices, topology.CellVertices, topology.Twins)
        {
            Regions = MeshGrouping.Regions(Regions, topology.CellOfRaw, messages),
            Curves = MeshGrouping.Curves(Curves, Dimension, topology.Edges, vertexOfNode, nodes, messages),
            CurvedCells = topology.Cells.Exists(cell => cell.Geometry is not null)
                ? [.. topology.Cells.Select(cell => cell.Geometry)]
                : null,
        };
        ElementOrigin OriginOf(int cell) => topology.Cells[cell].Origin;
        SortedSet<int> coincident = Dimension == 3
            ? new SurfaceChecks(mesh, OriginOf, messages).Run()
            : new BoundaryChecks(mesh, OriginOf, messages).Run();
        if (coincident.Count > 0)
        {
            messages.Warn(
                $"{coincident.Count} nodes are coincident with others, "
                + $"the first at {mesh.Vertices[coincident.Min].ToString(Dimension)}. "
                + "They are kept apart, so the cells there are separated by a wall, as along a crack. "
                + (Dimension == 3 ? SurfaceChecks.Remedy : BoundaryChecks.Remedy));
        }

        WarnOfParts(mesh);
        return mesh;
    }

    /// <summary>
    /// Returns the vertex that each node becomes, or −1 if no cell uses it, and gives the vertices' positions.
    /// </summary>
    private int[] NumberUsedNodes(out Point[] vertices)
    {
        int[] vertexOfNode = new int[nodes.Count];
        Array.Fill(vertexOfNode, -1);
        foreach (RawCell cell in cells)
        {
            for (int corner = 0; corner < cell.Corners; corner++)
            {
                vertexOfNode[cell[corner]] = 0;
            }
        }

        vertices = new Point[vertexOfNode.AsSpan().Count(0)];
        for (int node = 0, used = 0; node < nodes.Count; node++)
        {
            if (vertexOfNode[node] == 0)
            {
                vertices[used] = nodes[node];
                vertexOfNode[node] = used;
                used++;
            }
        }

        return vertexOfNode;
    }

    private void WarnOfParts(Mesh mesh)
    {
        if (warn is not null && MeshParts.FirstCells(mesh) is { Count: > 1 } parts)
        {
            messages.Warn(
                $"the mesh has {parts.Count} disconnected parts, and no wave passes between them. "
                + $"The second is at {mesh.Centre(parts[1])}.");
        }
    }
}
