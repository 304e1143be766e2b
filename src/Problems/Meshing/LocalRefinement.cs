using KiteVerify.CellMethod.Fields;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Refines some cells of a planar mesh and keeps it conforming, by red-green-blue refinement: a triangle is cut in
/// four, two or three as three, one or two of its edges are halved.
/// </summary>
internal static class LocalRefinement
{
    private const int MostRounds = 40;

    /// <summary>Returns the longest straight distance between the ends of any edge of a cell.</summary>
    public static double Size(this Mesh mesh, int cell) => mesh.Dimension == 2
        ? Chord(mesh, LongestEdge(mesh, cell))
        : mesh.Chords(cell).Max();

    /// <summary>
    /// Returns the mesh with the cells at each given point quartered until they are no larger than that point's size.
    /// </summary>
    public static Mesh ToSizes(Mesh mesh, IReadOnlyDictionary<Point, double> sizes)
    {
        for (int round = 0; round < MostRounds && sizes.Count > 0; round++)
        {
            var locator = new PointLocator(mesh);
            int[] edges =
            [
                .. from wanted in sizes
                   from place in locator.Locate(wanted.Key)
                   where mesh.Size(place.Cell) > wanted.Value
                   from edge in Enumerable.Range(place.Cell * mesh.Shape.Corners, mesh.Shape.Corners)
                   select edge,
            ];
            if (edges.Length == 0)
            {
                break;
            }

            bool[] halved = Closure(mesh, edges, keepsAngles: true);
            mesh = Subdivision.Split(mesh, edge => halved[edge]);
        }

        return mesh;
    }

    /// <summary>
    /// Marks the given edges, and all others that must be halved with them. The result has an entry for each directed
    /// edge. Parallelograms stay parallelograms only if a cut runs on through opposite edges, across the whole mesh.
    /// </summary>
    /// <param name="keepsAngles">
    /// Whether a triangle's longest edge is halved with any other, which keeps its angles from shrinking.
    /// </param>
    public static bool[] Closure(Mesh mesh, IEnumerable<int> edges, bool keepsAngles)
    {
        bool[] halved = new bool[mesh.Twins.Length];
        var pending = new Stack<int>(edges);
        while (pending.TryPop(out int edge))
        {
            if (edge >= 0 && !halved[edge])
            {
                halved[edge] = true;
                pending.Push(mesh.Twins[edge]);
                if (mesh.Shape == CellShape.Parallelogram)
                {
                    int opposite = edge ^ 2;
                    pending.Push(opposite);
                }
                else if (keepsAngles)
                {
                    pending.Push(LongestEdge(mesh, edge / 3));
                }
            }
        }

        return halved;
    }

    private static double Chord(Mesh mesh, int edge) =>
        (mesh.Vertices[mesh.Edges.To(edge)] - mesh.Vertices[mesh.Edges.From(edge)]).Length;

    private static int LongestEdge(Mesh mesh, int cell) =>
        Enumerable.Range(cell * mesh.Shape.Corners, mesh.Shape.Corners).MaxBy(edge => Chord(mesh, edge));
}
