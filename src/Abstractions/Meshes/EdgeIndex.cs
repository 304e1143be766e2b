namespace KiteVerify.Abstractions.Meshes;

/// <summary>The corners at each vertex. In the plane they are also the directed edges that leave it.</summary>
internal sealed class EdgeIndex
{
    private readonly CellShape shape;
    private readonly int[] cellVertices;
    private readonly int[] starts;
    private readonly int[] edges;
    private readonly int[] targets;

    public EdgeIndex(CellShape shape, int vertexCount, int[] cellVertices)
    {
        this.shape = shape;
        this.cellVertices = cellVertices;
        starts = new int[vertexCount + 1];
        foreach (int vertex in cellVertices)
        {
            starts[vertex + 1]++;
        }

        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            starts[vertex + 1] += starts[vertex];
        }

        edges = new int[cellVertices.Length];
        targets = new int[cellVertices.Length];
        int[] filled = (int[])starts.Clone();
        for (int edge = 0; edge < cellVertices.Length; edge++)
        {
            int slot = filled[cellVertices[edge]]++;
            edges[slot] = edge;
            targets[slot] = To(edge);
        }
    }

    public ReadOnlySpan<int> Leaving(int vertex) => edges.AsSpan(starts[vertex]..starts[vertex + 1]);

    public int From(int edge) => cellVertices[edge];

    public int To(int edge)
    {
        int corner = edge % shape.Corners;
        return cellVertices[edge - corner + shape.Next(corner)];
    }

    /// <summary>The first directed edge between two vertices, or −1.</summary>
    public int Find(int from, int to)
    {
        int found = targets.AsSpan(starts[from]..starts[from + 1]).IndexOf(to);
        return found < 0 ? -1 : edges[starts[from] + found];
    }

    /// <summary>
    /// The first face of a tetrahedron whose vertices run round its outward normal in this order, or −1.
    /// </summary>
    public int Find(int first, int second, int third)
    {
        foreach (int corner in Leaving(first))
        {
            for (int axis = 0; axis < 3; axis++)
            {
                int next = corner ^ ((axis + 2) % 3 + 1), last = corner ^ ((axis + 1) % 3 + 1);
                if (cellVertices[next] == second && cellVertices[last] == third)
                {
                    return corner ^ (axis + 1);
                }
            }
        }

        return -1;
    }

    public int[] FindTwins()
    {
        int[] twins = new int[cellVertices.Length];
        for (int edge = 0; edge < twins.Length; edge++)
        {
            twins[edge] = shape.Dimension == 2
                ? Find(To(edge), From(edge))
                : Find(cellVertices[edge ^ 3], cellVertices[edge ^ 2], cellVertices[edge ^ 1]);
        }

        return twins;
    }
}
