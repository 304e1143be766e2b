using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The boundary condition of every facet (a side of a cell), resolved from a problem's list of boundaries. Where
/// boundaries overlap, the later one wins. Boundary facets that none covers get the default reflecting wall.
/// </summary>
/// <param name="Walls">The wall of each facet, which is <see cref="Wall.None"/> on an ordinary inner one.</param>
/// <param name="Applied">Each boundary with the facets on which it holds in the end.</param>
internal sealed record WallAssignment(Wall[] Walls, IReadOnlyList<(Boundary Boundary, int[] Edges)> Applied)
{
    public static WallAssignment Create(Problem problem, Mesh mesh)
    {
        Physics physics = problem.Physics;
        Boundary[] boundaries =
        [
            new(MeshNames.Default, physics.Mirrors[0].Name),
            .. problem.Boundaries.OrderBy(boundary => boundary.Curve != MeshNames.Default),
        ];
        var walls = new Wall[mesh.Twins.Length];
        var applied = new List<(Boundary, int[])>();

        // Go backward, so that each boundary takes the facets that no later one has taken.
        foreach (Boundary boundary in Enumerable.Reverse(boundaries))
        {
            Wall wall = WallOf(boundary, physics);
            int[] edges = [.. Edges(mesh, boundary, wall).Distinct().Where(edge => walls[edge] == Wall.None)];
            foreach (int edge in edges)
            {
                walls[edge] = wall;
            }

            applied.Insert(0, (boundary, edges));
        }

        return new(walls, applied);
    }

    /// <summary>
    /// Returns the solver's wall for a boundary's type, and checks that only a driven one has values.
    /// </summary>
    private static Wall WallOf(Boundary boundary, Physics physics)
    {
        Wall wall = physics.Walls.FirstOrDefault(known =>
            known.Name.Equals(boundary.Type, StringComparison.OrdinalIgnoreCase)).Wall;
        if (wall == Wall.None)
        {
            throw boundary.Origin.Error(
                Names.Unknown(
                    $"boundary type for {physics.Name}", boundary.Type, physics.Walls.Select(known => known.Name)));
        }

        var parts = Drives.Prescribed(boundary, physics);
        if ((wall == Wall.Driven) != (parts.Length > 0))
        {
            throw boundary.Origin.Error(wall == Wall.Driven
                ? $"a driven boundary needs a value, "
                    + $"as in {{ type = \"driven\", {physics.ScalarName} = \"sin(2*pi*t)\" }}."
                : $"a boundary of type {boundary.Type} takes no value. Make it \"driven\", or remove the value.");
        }

        // A given tangential E takes the place of the zero on an electric wall.
        return parts is [{ Field.Kind: FieldKind.Electric }, ..] ? Wall.Electric : wall;
    }

    /// <summary>
    /// Returns the facets that a boundary covers. Inside the mesh they include the twins in the neighbouring cells.
    /// </summary>
    private static IEnumerable<int> Edges(Mesh mesh, Boundary boundary, Wall wall)
    {
        if (boundary.Curve == MeshNames.Default)
        {
            return Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0);
        }

        int[] edges = [.. mesh.CurveEdges(boundary.Curve, boundary.Origin, "boundary").Select(edge => edge.Edge)];
        int[] twins = [.. edges.Select(edge => mesh.Twins[edge]).Where(twin => twin >= 0)];
        return twins.Length == 0 || wall != Wall.Absorbing
            ? edges.Concat(twins)
            : throw boundary.Origin.Error(
                $"{mesh.CurveWord} {Names.Quote(boundary.Curve)} runs inside the mesh, where it cannot be absorbing.");
    }
}
