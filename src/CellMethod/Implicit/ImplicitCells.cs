using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// Says which elements allow implicit cells, and which other cells those reach. An implicit cell is a small cell that
/// takes the trapezoidal rule, so that it does not limit the time step of leapfrog. Its neighbours are all cells that
/// share a vertex with it. <see cref="ImplicitSweeper{T}"/> does the stepping.
/// </summary>
internal static class ImplicitCells
{
    /// <summary>
    /// Tells whether an element allows implicit cells. They need a plane element with orthonormal bases, whose scalar
    /// field belongs to single cells and whose vector field is tied across half-edges.
    /// </summary>
    public static bool Suit(IElement element) =>
        element.Shape.Dimension == 2 && element.Magnetic.Places[0].Entity == DofEntity.Cell
        && element.Magnetic.IsOrthonormal && element.Electric.IsOrthonormal && element.OpenWallCurl(0, 0) is null;

    /// <summary>
    /// Estimates how many numbers an implicit cell keeps: its own matrices, and its share of a narrow cluster's sparse
    /// factor.
    /// </summary>
    public static double DoublesPerCell(IElement element)
    {
        double multipliers = 2 * element.Shape.Corners * (element.Order + 1), scalars = element.Magnetic.Size;
        return scalars * (scalars + multipliers) + 3 * multipliers * multipliers;
    }

    /// <summary>
    /// Flags the given cells as implicit in <c>kinds</c>, and both them and their neighbours as near an implicit cell.
    /// </summary>
    public static void Mark(Mesh mesh, IReadOnlyList<int> cells, CellKind[] kinds)
    {
        foreach (int cell in cells)
        {
            kinds[cell] |= CellKind.Implicit;
        }

        bool[] touched = Sites(mesh, kinds);
        for (int corner = 0; corner < mesh.CellVertices.Length; corner++)
        {
            bool near = touched[mesh.Site(mesh.CellVertices[corner])];
            kinds[corner / mesh.Shape.Corners] |= near ? CellKind.NearImplicit : 0;
        }
    }

    /// <summary>
    /// Groups the implicit cells and their neighbours into clusters that can be solved separately, by a breadth-first
    /// search across the vertices of implicit cells.
    /// </summary>
    /// <param name="touched">Those vertices, as <see cref="Sites"/> marks them.</param>
    public static List<int[]> Clusters(Mesh mesh, CellKind[] kinds, bool[] touched)
    {
        List<int[]> clusters = [];
        bool[] taken = new bool[kinds.Length];
        for (int first = 0; first < kinds.Length; first++)
        {
            if (taken[first] || !kinds[first].HasAny(CellKind.Implicit))
            {
                continue;
            }

            List<int> cells = [first];
            taken[first] = true;
            for (int i = 0; i < cells.Count; i++)
            {
                foreach (int vertex in mesh.VerticesOf(cells[i]))
                {
                    foreach (int corner in touched[mesh.Site(vertex)] ? mesh.CornersAt(vertex) : [])
                    {
                        int cell = corner / mesh.Shape.Corners;
                        if (!taken[cell])
                        {
                            cells.Add(cell);
                            taken[cell] = true;
                        }
                    }
                }
            }

            clusters.Add([.. cells]);
        }

        return clusters;
    }

    /// <summary>
    /// Tells for each site whether an implicit cell has a corner there. A site is a vertex together with its periodic
    /// images.
    /// </summary>
    public static bool[] Sites(Mesh mesh, CellKind[] kinds)
    {
        bool[] touched = new bool[mesh.Vertices.Length];
        for (int corner = 0; corner < mesh.CellVertices.Length; corner++)
        {
            CellKind kind = kinds[corner / mesh.Shape.Corners];
            touched[mesh.Site(mesh.CellVertices[corner])] |= kind.HasAny(CellKind.Implicit);
        }

        return touched;
    }
}
