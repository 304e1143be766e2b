namespace KiteVerify.Verification.Framework;

/// <summary>Counts the entities of a mesh that its walls cut apart, without the solver's numbering.</summary>
internal sealed class MeshCounts(WaveSystem system)
{
    private readonly Mesh mesh = system.Mesh;

    public long Cells => mesh.CellCount;

    public long Corners => mesh.CellVertices.Length;

    private IEnumerable<int> Facets => Enumerable.Range(0, mesh.Twins.Length);

    /// <summary>The facets that are not such a wall. Each face of a sheet counts.</summary>
    public long FacetsWithout(Wall wall) =>
        Facets.Count(facet => system.Walls[facet] != wall && system.Across(facet) < facet);

    /// <summary>The halves of edges that touch no such wall, once for each sector between walls.</summary>
    public long HalfEdgesWithout(Wall wall) => 2 * SectorsWithout(wall, vertices: 2);

    /// <summary>The dual cells that touch no such wall.</summary>
    public long DualCellsWithout(Wall wall) => SectorsWithout(wall, vertices: 1);

    /// <summary>The connected parts that touch no such wall.</summary>
    public long PartsWithout(Wall wall) => SectorsWithout(wall, vertices: 0);

    /// <summary>Corners of one dual cell get the same label.</summary>
    public int[] DualCellOfCorner()
    {
        Dictionary<Member, int> sectors = Sectors(vertices: 1);
        return [.. mesh.CellVertices.Select((vertex, corner) => sectors[new(corner / mesh.Shape.Corners, vertex, -1)])];
    }

    /// <summary>The corner at the same vertex beyond a side, or −1 at a wall.</summary>
    public int CornerAcross(int corner, int side) => system.Across(mesh.EdgeOfSide(corner, side)) is >= 0 and int twin
        ? Array.IndexOf(mesh.CellVertices, mesh.CellVertices[corner], twin - twin % mesh.Shape.Corners)
        : -1;

    private long SectorsWithout(Wall wall, int vertices)
    {
        Dictionary<Member, int> sectors = Sectors(vertices);
        IEnumerable<Member> touching =
            Facets.Where(facet => system.Walls[facet] == wall).SelectMany(facet => On(facet, vertices));
        return sectors.Values.Except(touching.Select(member => sectors[member])).Count();
    }

    // The cells around each entity of so many vertices, with one label for those that no wall parts.
    private Dictionary<Member, int> Sectors(int vertices)
    {
        Dictionary<Member, int> numbers = Facets.SelectMany(facet => On(facet, vertices)).Distinct().Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] labels = [.. Enumerable.Range(0, numbers.Count)];
        foreach (int facet in Facets.Where(facet => system.Across(facet) > facet))
        {
            foreach (Member member in On(facet, vertices))
            {
                Member beyond = member with { Cell = system.Across(facet) / mesh.Shape.Corners };
                labels.AsSpan().Replace(labels[numbers[member]], labels[numbers[beyond]]);
            }
        }

        return numbers.ToDictionary(entry => entry.Key, entry => labels[entry.Value]);
    }

    private IEnumerable<Member> On(int facet, int vertices)
    {
        int[] all = mesh.VerticesOfFacet(facet);
        return from first in vertices > 0 ? all : [-1]
               from second in vertices > 1 ? all.Where(other => other > first) : [-1]
               select new Member(facet / mesh.Shape.Corners, first, second);
    }

    // A cell at a vertex or at an edge. A vertex that is not needed is −1.
    private readonly record struct Member(int Cell, int First, int Second);
}
