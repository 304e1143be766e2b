namespace KiteVerify.Problems.Meshing;

/// <summary>A line inside one cell that is straight in the coordinates of one of its corners.</summary>
internal readonly record struct CellLine(int Cell, int Corner, Point From, Point To);

internal readonly record struct ComplexSize(long Vertices, long Edges, long Cells)
{
    public long EulerCharacteristic => Vertices - Edges + Cells;
}

/// <summary>
/// The three complexes of the method. The dual has a vertex at each centroid and a cell around each
/// primal vertex; on the boundary it is closed by the midpoints and halves of the boundary edges. A
/// kite is where a primal and a dual cell meet.
/// </summary>
internal sealed class Complexes(Mesh mesh)
{
    /// <summary>The edges of a mesh of tetrahedra.</summary>
    public static long SolidEdges(Mesh mesh)
    {
        int[] reachedFrom = new int[mesh.Vertices.Length];
        long ends = 0;
        for (int vertex = 0; vertex < reachedFrom.Length; vertex++)
        {
            foreach (int corner in mesh.Edges.Leaving(vertex))
            {
                for (int axis = 1; axis <= 3; axis++)
                {
                    ref int last = ref reachedFrom[mesh.CellVertices[corner ^ axis]];
                    (ends, last) = (ends + (last == vertex + 1 ? 0 : 1), vertex + 1);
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
    /// A dual edge may bend: at the middle of the primal edge that it crosses, or at a vertex on the boundary.
    /// </summary>
    public ComplexSize Dual => new(Primal.Cells + BoundaryEdges, Primal.Edges + BoundaryEdges, Primal.Vertices);

    public ComplexSize Kites =>
        new(Primal.Vertices + Primal.Edges + Primal.Cells, 2 * Primal.Edges + mesh.Twins.Length, mesh.Twins.Length);

    public CellLine PrimalEdge(int edge) =>
        new(edge / mesh.Shape.Corners, edge % mesh.Shape.Corners, default, new(1, 0));

    /// <summary>The part of a dual edge from the middle of a directed edge to the centre of its cell.</summary>
    public CellLine DualHalfEdge(int edge) =>
        PrimalEdge(edge) with { From = CellShape.OnSide(0, 0.5), To = mesh.Shape.Centre };

    /// <summary>
    /// The edges on the boundary, and once each those between cells for which <paramref name="differ"/> holds.
    /// </summary>
    public IEnumerable<CellLine> Borders(Func<int, int, bool> differ) => Enumerable.Range(0, mesh.Twins.Length)
        .Where(edge => mesh.IsOutline(edge) || (mesh.Twins[edge] > edge && differ(edge, mesh.Twins[edge])))
        .Select(PrimalEdge);

    /// <summary>A polyline that follows a line through a straight or a curved cell.</summary>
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
