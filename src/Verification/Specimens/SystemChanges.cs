using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Verification.Specimens;

/// <summary>
/// Renumbers, moves or rescales a wave system (a mesh with its media and walls), so that the checks can test that
/// results change only as the physics says. The cells must be straight and the media constant.
/// </summary>
internal static class SystemChanges
{
    /// <summary>
    /// Returns the system with its vertices and cells in random order, and each cell's vertices in any valid order.
    /// </summary>
    public static WaveSystem Renumbered(this WaveSystem system, Random random)
    {
        Mesh mesh = system.Mesh;
        int[] oldVertices = Shuffled(mesh.Vertices.Length, random);
        int[] oldCells = Shuffled(mesh.CellCount, random);
        int[] newVertex = new int[oldVertices.Length];
        var builder = new MeshBuilder("a renumbered mesh") { Dimension = mesh.Dimension };
        foreach (int vertex in oldVertices)
        {
            newVertex[vertex] = builder.AddNode(mesh.Vertices[vertex]);
        }

        int corners = mesh.Shape.Corners;
        foreach (int cell in oldCells)
        {
            int first = random.Next(corners), direction = random.Next(2) == 0 ? 1 : corners - 1;
            IEnumerable<int> order = mesh.Dimension == 3
                ? Shuffled(corners, random)
                : Enumerable.Range(0, corners).Select(k => (first + k * direction) % corners);
            builder.AddCell([.. order.Select(k => newVertex[mesh.CellVertices[cell * corners + k]])]);
        }

        Mesh result = builder.Build();
        Wall WallOf(int facet)
        {
            int[] old = Array.ConvertAll(result.VerticesOfFacet(facet), vertex => oldVertices[vertex]);
            int oldFacet = old is [var a, var b, var c] ? mesh.Edges.Find(a, b, c) : mesh.Edges.Find(old[0], old[1]);
            return system.Walls[oldFacet];
        }

        return new(result, [.. oldCells.Select(cell => system.Media[cell])],
            [.. Enumerable.Range(0, system.Walls.Length).Select(WallOf)]);
    }

    /// <summary>
    /// Returns the system with every vertex x moved to map × x + shift. The map must keep orientation.
    /// </summary>
    public static WaveSystem Moved(this WaveSystem system, Matrix3 map, Point shift = default) =>
        system with
        {
            Mesh = new(system.Mesh.Shape, [.. system.Mesh.Vertices.Select(vertex => map * vertex + shift)],
                system.Mesh.CellVertices),
        };

    /// <summary>
    /// Returns the system with a function applied to every ε and another to every μ. Losses are dropped.
    /// </summary>
    public static WaveSystem WithMedia(
        this WaveSystem system, Func<Matrix3, Matrix3> epsilon, Func<Matrix3, Matrix3> mu) => system with
        {
            Media = [.. system.Media.Select(medium =>
                new Medium(epsilon(medium.Permittivity.Constant), mu(medium.Permeability.Constant)))],
        };

    private static int[] Shuffled(int count, Random random)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(order);
        return order;
    }
}
