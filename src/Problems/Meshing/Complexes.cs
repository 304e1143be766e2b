namespace KiteVerify.Problems.Meshing;

/// <summary>
/// A line inside one cell that is straight in the reference coordinates of one of the cell's corners.
/// </summary>
internal readonly record struct CellLine(int Cell, int Corner, Point From, Point To);

/// <summary>The numbers of vertices, edges and cells of a planar cell complex.</summary>
internal readonly record struct ComplexSize(long Vertices, long Edges, long Cells)
{
    public long EulerCharacteristic => Vertices - Edges + Cells;
}

/// <summary>
/// Counts and traces the three cell complexes of the method in the plane, for reports and pictures of a mesh. The
/// primal complex is the mesh itself. The dual complex has a vertex at each centroid and a cell around each primal
/// vertex; on the boundary it is closed by the midpoints and halves of the boundary edges. The third consists of kites,
/// each of which is the intersection of a primal and a dual cell.
/// </summary>
internal sealed class Complexes(Mesh mesh)
{
    /// <summary>Returns the number of edges of a mesh of tetrahedra.</summary>
    public static long SolidEdges(Mesh mesh)
    {
        // Each vertex counts its distinct neighbours, and marks them with its own number plus 1.
        int[] reachedFrom = new int[mesh.Vertices.Length];
        long ends = 0;
        for (int vertex = 0; vertex < reachedFrom.Length; vertex++)
        {
            foreach (int corner in mesh.Edges.Leaving(vertex))
            {
                for (int axis = 1; axis <= 3; axis++)
                {
                    // The indices corner ^ 1, corner ^ 2 and corner ^ 3 are the other corners of the same cell.
                    int neighbour = mesh.CellVertices[corner ^ axis];
                    if (reachedFrom[neighbour] != vertex + 1)
                    {
                        reachedFrom[neighbour] = vertex + 1;
                        ends++;
                    }
                }
            }
        }

        return ends / 2;
    }

    public int BoundaryEdges { get; } = mesh.Twins.AsSpan().Count(-1);

    public ComplexSize Primal => new(
        mesh.Vertices.Length - (mesh.Seams?.JoinedVertices ?? 0), (mesh.Twins.Length + BoundaryEdges) / 2,
        mesh.CellCount);

    /// <summary>
    /// The size of the dual complex. A dual edge counts once even if it bends, which it may do at the middle of the
    /// primal edge that it crosses, or at a vertex on the boundary.
    /// </summary>
    public ComplexSize Dual => new(Primal.Cells + BoundaryEdges, Primal.Edges + BoundaryEdges, Primal.Vertices);

    public ComplexSize Kites =>
        new(Primal.Vertices + Primal.Edges + Primal.Cells, 2 * Primal.Edges + mesh.Twins.Length, mesh.Twins.Length);

    public CellLine PrimalEdge(int edge) =>
        new(edge / mesh.Shape.Corners, edge % mesh.Shape.Corners, default, new(1, 0));

    /// <summary>Returns the part of a dual edge from the middle of a directed edge to the centre of its cell.</summary>
    public CellLine DualHalfEdge(int edge) =>
        PrimalEdge(edge) with { From = CellShape.OnSide(0, 0.5), To = mesh.Shape.Centre };

    /// <summary>
    /// Returns the edges on the mesh's outline, and once each the inner edges for which <paramref name="differ"/>
    /// holds.
    /// </summary>
    /// <param name="differ">Takes an edge and its twin, which is the same edge in the neighbouring cell.</param>
    public IEnumerable<CellLine> Borders(Func<int, int, bool> differ) => Enumerable.Range(0, mesh.Twins.Length)
        .Where(edge => mesh.IsOutline(edge) || (mesh.Twins[edge] > edge && differ(edge, mesh.Twins[edge])))
        .Select(PrimalEdge);

    /// <summary>Returns a polyline that follows a line through a straight or a curved cell.</summary>
    public Point[] Trace(CellLine line)
    {
        int pieces = mesh.IsCurved(line.Cell) ? 16 : 1;
        var points = new Point[pieces + 1];
        for (int index = 0; index <= pieces; index++)
        {
            points[index] = mesh.Map(new(
                line.Cell, line.Corner, line.From + (double)index / pieces * (line.To - line.From))).Position;
        }

        return points;
    }
}
