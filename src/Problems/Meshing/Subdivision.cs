using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Splits the cells of a planar mesh by halving chosen edges once. Uniform refinement, local refinement and grading all
/// use it. Old vertices keep their numbers, the children of a cell are consecutive, and regions, curves, curved
/// geometry and periodic seams carry over.
/// </summary>
internal sealed class Subdivision
{
    private readonly Mesh parent;
    private readonly int corners;
    private readonly List<Point> vertices;
    private readonly List<int> cellVertices;
    private readonly List<CurvedCell?>? curved;

    // The new vertex in the middle of each directed edge, or −1 if the edge is not halved.
    private readonly int[] midpoints;

    // The children of cell c are firstChild[c] up to, but not including, firstChild[c + 1].
    private readonly int[] firstChild;

    private Subdivision(Mesh parent)
    {
        this.parent = parent;
        corners = parent.Shape.Corners;
        vertices = [.. parent.Vertices];
        cellVertices = new(4 * parent.CellVertices.Length);
        curved = parent.CurvedCells is null ? null : [];
        midpoints = new int[parent.Twins.Length];
        firstChild = new int[parent.CellCount + 1];
    }

    /// <summary>Returns the mesh in which the chosen edges are halved.</summary>
    /// <param name="halve">
    /// Tells whether a directed edge is halved. It must agree on an edge and its twin in the neighbouring cell, and
    /// leave each cell with one of the <see cref="SplitPatterns"/>.
    /// </param>
    public static Mesh Split(Mesh mesh, Func<int, bool> halve)
    {
        var subdivision = new Subdivision(mesh);
        for (int edge = 0; edge < mesh.Twins.Length; edge++)
        {
            subdivision.midpoints[edge] = halve(edge) ? subdivision.Midpoint(edge) : -1;
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            subdivision.AddChildren(cell);
        }

        Mesh split = subdivision.ToMesh();
        return mesh.Seams is { } seams
            ? split.Joined(seams.Lattice, [.. seams.Pairs.SelectMany(subdivision.Pieces)])
            : split;
    }

    /// <summary>
    /// Returns the vertex in the middle of an edge. Twins share it, unless they lie on opposite periodic sides.
    /// </summary>
    private int Midpoint(int edge)
    {
        int twin = parent.Twins[edge];
        return twin < edge && !parent.IsOutline(edge)
            ? midpoints[twin]
            : AddVertex(new(edge / corners, edge % corners, new(0.5, 0)));
    }

    private int AddVertex(CornerPoint point)
    {
        vertices.Add(parent.Map(point).Position);
        return vertices.Count - 1;
    }

    private void AddChildren(int cell)
    {
        Span<int> local = stackalloc int[2 * corners + 1];
        int halved = 0;
        for (int corner = 0; corner < corners; corner++)
        {
            local[corner] = parent.CellVertices[cell * corners + corner];
            local[corners + corner] = midpoints[cell * corners + corner];
            halved |= local[corners + corner] < 0 ? 0 : 1 << corner;
        }

        if (halved == 0b1111)
        {
            local[^1] = AddVertex(new(cell, 0, parent.Shape.Centre));
        }

        int[] pattern = SplitPatterns.Of(parent, cell, halved);
        foreach (int point in pattern)
        {
            cellVertices.Add(local[point]);
        }

        for (int first = 0; curved is not null && first < pattern.Length; first += corners)
        {
            CurvedCell? whole = parent.CurvedCells![cell];
            curved.Add(whole is null || halved == 0 ? whole : Restrict(whole, pattern.AsSpan(first, corners)));
        }

        firstChild[cell + 1] = cellVertices.Count / corners;
    }

    /// <summary>Returns the geometry of one child of a curved triangle, or null if that child is straight.</summary>
    private static CurvedCell? Restrict(CurvedCell whole, ReadOnlySpan<int> child) =>
        whole.Part(Array.ConvertAll(child.ToArray(), local => SplitPatterns.Position(CellShape.Triangle, local)));

    private Mesh ToMesh() => new(parent.Shape, [.. vertices], [.. cellVertices])
    {
        Regions = [.. parent.Regions.Select(region => region with { Cells = [.. Children(region.Cells)] })],
        Curves = [.. parent.Curves.Select(curve => curve with { Edges = [.. curve.Edges.SelectMany(Pieces)] })],
        CurvedCells = curved?.Exists(cell => cell is not null) == true ? [.. curved] : null,
    };

    private IEnumerable<int> Children(int[] cells)
    {
        foreach (int cell in cells)
        {
            for (int child = firstChild[cell]; child < firstChild[cell + 1]; child++)
            {
                yield return child;
            }
        }
    }

    private IEnumerable<Seam> Pieces(Seam seam) => Pieces(new CurveEdge(seam.Edge, false)).Zip(
        Enumerable.Reverse(Pieces(new CurveEdge(seam.Twin, false))),
        (piece, twin) => new Seam(piece.Edge, twin.Edge, seam.Step));

    private CurveEdge[] Pieces(CurveEdge whole)
    {
        int from = parent.Edges.From(whole.Edge), middle = midpoints[whole.Edge], to = parent.Edges.To(whole.Edge);
        return middle < 0 ? [Piece(whole, from, to)] : [Piece(whole, from, middle), Piece(whole, middle, to)];
    }

    /// <summary>
    /// Finds the edge between two vertices among the children of the cell that <c>whole</c> belongs to.
    /// </summary>
    private CurveEdge Piece(CurveEdge whole, int from, int to)
    {
        int edge = firstChild[whole.Edge / corners] * corners;
        while (cellVertices[edge] != from
            || cellVertices[edge - edge % corners + parent.Shape.Next(edge % corners)] != to)
        {
            edge++;
        }

        return whole with { Edge = edge };
    }
}
