namespace KiteVerify.Abstractions.Meshes;

/// <summary>
/// Lists the corners at each vertex of a mesh, from which <see cref="Mesh"/> finds neighbouring cells. A corner is the
/// part of a cell at its local vertex c, and has the index cell × corners + c. In the plane the same index names the
/// directed edge from that vertex to the cell's next one.
/// </summary>
internal sealed class EdgeIndex
{
    private readonly CellShape shape;
    private readonly int[] cellVertices;

    // The corners at vertex v are edges[starts[v]..starts[v + 1]], and targets holds the vertex that each leads to.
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

    /// <summary>Returns the corners at a vertex, which in the plane are the directed edges that leave it.</summary>
    public ReadOnlySpan<int> Leaving(int vertex) => edges.AsSpan(starts[vertex]..starts[vertex + 1]);

    /// <summary>Returns the vertex at which a directed edge starts.</summary>
    public int From(int edge) => cellVertices[edge];

    /// <summary>Returns the vertex at which a directed edge ends.</summary>
    public int To(int edge)
    {
        int corner = edge % shape.Corners;
        return cellVertices[edge - corner + shape.Next(corner)];
    }

    /// <summary>Returns the first directed edge from one vertex to another, or −1 if there is none.</summary>
    public int Find(int from, int to)
    {
        int found = targets.AsSpan(starts[from]..starts[from + 1]).IndexOf(to);
        return found < 0 ? -1 : edges[starts[from] + found];
    }

    /// <summary>
    /// Returns the first face of a tetrahedron whose vertices run round its outward normal in this order, or −1. A face
    /// has the index of the corner opposite it.
    /// </summary>
    public int Find(int first, int second, int third)
    {
        foreach (int corner in Leaving(first))
        {
            for (int axis = 0; axis < 3; axis++)
            {
                // A tetrahedron has four corners, so xor with 1, 2 or 3 gives the other corners of the same cell.
                int next = corner ^ ((axis + 2) % 3 + 1), last = corner ^ ((axis + 1) % 3 + 1);
                if (cellVertices[next] == second && cellVertices[last] == third)
                {
                    return corner ^ (axis + 1);
                }
            }
        }

        return -1;
    }

    /// <summary>
    /// Returns for each facet (a directed edge, or a face) its "twin": the same facet as the neighbouring cell sees it,
    /// with the opposite orientation. On the boundary the twin is −1.
    /// </summary>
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
