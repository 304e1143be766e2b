namespace KiteVerify.Verification.Framework;

/// <summary>
/// Counts the cells, facets, edges and vertices of a mesh without using the solver's numbering, so that the checks can
/// predict the numbers of unknowns and of zero modes. A facet is a side of a cell, a corner is the part of a cell at
/// one vertex, and a dual cell is the union of the corners around a vertex. Walls cut the mesh apart: the cells around
/// a vertex or an edge fall into "sectors" between walls, and each sector counts separately.
/// </summary>
internal sealed class MeshCounts(WaveSystem system)
{
    private readonly Mesh mesh = system.Mesh;

    public long Cells => mesh.CellCount;

    public long Corners => mesh.CellVertices.Length;

    private IEnumerable<int> Facets => Enumerable.Range(0, mesh.Twins.Length);

    /// <summary>
    /// Counts the facets that are not walls of the given kind. A facet between two cells counts once, but each face of
    /// a sheet (an interior wall) counts.
    /// </summary>
    public long FacetsWithout(Wall wall) =>
        Facets.Count(facet => system.Walls[facet] != wall && system.Across(facet) < facet);

    /// <summary>Counts the halves of edges that touch no wall of the given kind, once for each sector.</summary>
    public long HalfEdgesWithout(Wall wall) => 2 * SectorsWithout(wall, vertices: 2);

    /// <summary>Counts the dual cells that touch no wall of the given kind.</summary>
    public long DualCellsWithout(Wall wall) => SectorsWithout(wall, vertices: 1);

    /// <summary>Counts the connected parts of the mesh that touch no wall of the given kind.</summary>
    public long PartsWithout(Wall wall) => SectorsWithout(wall, vertices: 0);

    /// <summary>Returns a label for each corner. The corners of one dual cell have the same label.</summary>
    public int[] DualCellOfCorner()
    {
        Dictionary<Member, int> sectors = Sectors(vertices: 1);
        return [.. mesh.CellVertices.Select((vertex, corner) => sectors[new(corner / mesh.Shape.Corners, vertex, -1)])];
    }

    /// <summary>Returns the neighbouring cell's corner at the same vertex, across one side, or −1 at a wall.</summary>
    public int CornerAcross(int corner, int side)
    {
        int twin = system.Across(mesh.EdgeOfSide(corner, side));
        if (twin < 0)
        {
            return -1;
        }

        int firstCornerOfNeighbour = twin - twin % mesh.Shape.Corners;
        return Array.IndexOf(mesh.CellVertices, mesh.CellVertices[corner], firstCornerOfNeighbour);
    }

    private long SectorsWithout(Wall wall, int vertices)
    {
        Dictionary<Member, int> sectors = Sectors(vertices);
        IEnumerable<Member> touching =
            Facets.Where(facet => system.Walls[facet] == wall).SelectMany(facet => MembersOn(facet, vertices));
        return sectors.Values.Except(touching.Select(member => sectors[member])).Count();
    }

    /// <summary>
    /// Labels the cells around each edge (<c>vertices</c> = 2), around each vertex (1) or in the whole mesh (0). Cells
    /// that are connected without crossing a wall get the same label.
    /// </summary>
    private Dictionary<Member, int> Sectors(int vertices)
    {
        Dictionary<Member, int> numbers = Facets.SelectMany(facet => MembersOn(facet, vertices)).Distinct().Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] labels = [.. Enumerable.Range(0, numbers.Count)];
        foreach (int facet in Facets.Where(facet => system.Across(facet) > facet))
        {
            foreach (Member member in MembersOn(facet, vertices))
            {
                Member beyond = member with { Cell = system.Across(facet) / mesh.Shape.Corners };
                labels.AsSpan().Replace(labels[numbers[member]], labels[numbers[beyond]]);
            }
        }

        return numbers.ToDictionary(entry => entry.Key, entry => labels[entry.Value]);
    }

    /// <summary>Pairs the facet's cell with each edge (2) or vertex (1) of the facet, or with nothing (0).</summary>
    private IEnumerable<Member> MembersOn(int facet, int vertices)
    {
        int[] all = mesh.VerticesOfFacet(facet);
        return from first in vertices > 0 ? all : [-1]
               from second in vertices > 1 ? all.Where(other => other > first) : [-1]
               select new Member(facet / mesh.Shape.Corners, first, second);
    }

    /// <summary>A cell together with one of its vertices or edges. A vertex that is not needed is −1.</summary>
    private readonly record struct Member(int Cell, int First, int Second);
}
