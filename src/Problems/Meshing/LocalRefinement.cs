using KiteVerify.CellMethod.Fields;

namespace KiteVerify.Problems.Meshing;

/// <summary>Red, green and blue refinement of some cells, which keeps the mesh conforming.</summary>
internal static class LocalRefinement
{
    private const int MostRounds = 40;

    /// <summary>The longest chord of a cell's edges.</summary>
    public static double Size(this Mesh mesh, int cell) => mesh.Dimension == 2
        ? Chord(mesh, LongestEdge(mesh, cell))
        : mesh.Chords(cell).Max();

    /// <summary>Quarters the cells that hold each point until they are no larger than its size.</summary>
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
    /// The edges to halve with these. Parallelograms stay parallelograms only if a cut runs on through opposite
    /// edges, across the whole mesh. Triangles keep their angles if the longest edge is halved with any other.
    /// </summary>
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
                pending.Push(mesh.Shape == CellShape.Parallelogram ? edge ^ 2
                    : keepsAngles ? LongestEdge(mesh, edge / 3) : -1);
            }
        }

        return halved;
    }

    private static double Chord(Mesh mesh, int edge) =>
        (mesh.Vertices[mesh.Edges.To(edge)] - mesh.Vertices[mesh.Edges.From(edge)]).Length;

    private static int LongestEdge(Mesh mesh, int cell) =>
        Enumerable.Range(cell * mesh.Shape.Corners, mesh.Shape.Corners).MaxBy(edge => Chord(mesh, edge));
}
