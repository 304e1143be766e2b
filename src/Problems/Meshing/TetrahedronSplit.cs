using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Refines a mesh of tetrahedra uniformly, once. Each cell is cut in eight: its four tips, and the octahedron between
/// them in four around its shortest diagonal, which keeps the shapes from decaying. Old vertices keep their numbers.
/// </summary>
/// <remarks>
/// A "point" of a cell is a set of bits, in which bit v stands for vertex v. One bit names a vertex, and two name the
/// middle of an edge. A pattern lists the 32 points of the eight children, four for each.
/// </remarks>
internal sealed class TetrahedronSplit(Mesh parent)
{
    // There is one pattern for each of the octahedron's three diagonals.
    private static readonly int[][] Patterns = [Pattern(2, 4, 8), Pattern(4, 8, 2), Pattern(8, 2, 4)];

    private readonly List<Point> vertices = [.. parent.Vertices];
    private readonly Dictionary<(int, int), int> midpoints = [];

    public Mesh Split()
    {
        int[] cellVertices = new int[8 * parent.CellVertices.Length];
        CurvedCell?[]? curved = parent.CurvedCells is null ? null : new CurvedCell?[8 * parent.CellCount];
        int[][] patterns = [.. Enumerable.Range(0, parent.CellCount).Select(BestPattern)];
        Span<int> local = stackalloc int[16];
        foreach (var (cell, pattern) in patterns.Index())
        {
            local.Fill(-1);
            for (int slot = 0; slot < 32; slot++)
            {
                int point = pattern[slot];
                if (local[point] < 0)
                {
                    local[point] = VertexAt(cell, point);
                }

                cellVertices[32 * cell + slot] = local[point];
            }

            for (int child = 0; child < 8 && parent.CurvedCells?[cell] is { } whole; child++)
            {
                curved![8 * cell + child] = whole.Part([.. pattern.Skip(4 * child).Take(4).Select(Position)]);
            }
        }

        return new(parent.Shape, [.. vertices], cellVertices)
        {
            Regions = [.. parent.Regions.Select(old => old with { Cells = [.. old.Cells.SelectMany(Children)] })],
            Curves = [.. parent.Curves.Select(curve => curve with { Edges = [.. curve.Edges.SelectMany(Pieces)] })],
            CurvedCells = curved?.Any(cell => cell is not null) == true ? curved : null,
        };

        static IEnumerable<int> Children(int cell) => Enumerable.Range(8 * cell, 8);

        // A child's face lies on its parent's if none of its points has the bit of the opposite vertex.
        IEnumerable<CurveEdge> Pieces(CurveEdge whole) =>
            from face in Enumerable.Range(0, 32)
            let points = patterns[whole.Edge / 4]
            where ((points[face ^ 1] | points[face ^ 2] | points[face ^ 3]) & (1 << whole.Edge % 4)) == 0
            select whole with { Edge = whole.Edge / 4 * 32 + face };
    }

    /// <summary>
    /// Returns the four tips, and then the four children around the diagonal from the point 1 | b to the point c | d.
    /// </summary>
    private static int[] Pattern(int b, int c, int d)
    {
        int[] ring = [1 | c, 1 | d, b | d, b | c];
        return
        [
            .. from tip in Enumerable.Range(0, 4) from other in Enumerable.Range(0, 4) select (1 << tip) | (1 << other),
            .. Enumerable.Range(0, 4).SelectMany(side => new[] { 1 | b, c | d, ring[side], ring[(side + 1) % 4] }),
        ];
    }

    private static (int Low, int High) Ends(int point) => (int.TrailingZeroCount(point), int.Log2(point));

    private static Point Position(int point) =>
        1.0 / int.PopCount(point) * new Point((point >> 1) & 1, (point >> 2) & 1, point >> 3);

    /// <summary>
    /// Returns the pattern with the shortest diagonal. Among diagonals that are equally long, as in a grid, it takes
    /// the one whose worst child is the most compact.
    /// </summary>
    private int[] BestPattern(int cell)
    {
        Matrix3 frame = parent.CornerFrame(cell, 0);
        return Patterns.MinBy(points => Square(points[16], points[17]) + 1e-4 * WorstChild(points))!;

        double Square(int from, int to)
        {
            Point edge = frame * (Position(to) - Position(from));
            return edge.Dot(edge);
        }

        double WorstChild(int[] points)
        {
            double worst = 0;
            for (int first = 16; first < 32; first += 4)
            {
                var (a, b, c, d) = (points[first], points[first + 1], points[first + 2], points[first + 3]);
                worst = Math.Max(worst, Square(a, c) + Square(a, d) + Square(b, c) + Square(b, d) + Square(c, d));
            }

            return worst;
        }
    }

    /// <summary>
    /// Returns the mesh vertex at a point of a cell, and adds the middle of an edge when it is first met.
    /// </summary>
    private int VertexAt(int cell, int point)
    {
        var (low, high) = Ends(point);
        int from = parent.VerticesOf(cell)[low], to = parent.VerticesOf(cell)[high];
        var edge = (Math.Min(from, to), Math.Max(from, to));
        if (from != to && midpoints.TryAdd(edge, vertices.Count))
        {
            vertices.Add(parent.Map(new(cell, 0, Position(point))).Position);
        }

        return from == to ? from : midpoints[edge];
    }
}
