using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>Where a run may have implicit cells, and which other cells they reach.</summary>
internal static class ImplicitCells
{
    /// <summary>
    /// They need an f that belongs to its cell and a u that is tied across half-edges, in an orthonormal
    /// basis.
    /// </summary>
    public static bool Suit(IElement element) =>
        element.Shape.Dimension == 2 && element.Magnetic.Places[0].Entity == DofEntity.Cell
        && element.Magnetic.IsOrthonormal && element.Electric.IsOrthonormal && element.OpenWallCurl(0, 0) is null;

    /// <summary>
    /// About what an implicit cell keeps: its own matrices, and its share of a narrow cluster's factor.
    /// </summary>
    public static double DoublesPerCell(IElement element)
    {
        double multipliers = 2 * element.Shape.Corners * (element.Order + 1), scalars = element.Magnetic.Size;
        return scalars * (scalars + multipliers) + 3 * multipliers * multipliers;
    }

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
    /// The implicit cells and their neighbours, in groups that share none of those <see cref="Sites"/>.
    /// </summary>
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
                        cells.AddRange(taken[cell] ? [] : [cell]);
                        taken[cell] = true;
                    }
                }
            }

            clusters.Add([.. cells]);
        }

        return clusters;
    }

    /// <summary>By site: whether an implicit cell has a corner there.</summary>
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
