using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>The wall of every facet, from a problem's boundaries.</summary>
/// <param name="Walls">By facet.</param>
/// <param name="Applied">Each boundary with the edges on which it holds in the end.</param>
internal sealed record WallAssignment(Wall[] Walls, IReadOnlyList<(Boundary Boundary, int[] Edges)> Applied)
{
    public static WallAssignment Create(Problem problem, Mesh mesh)
    {
        Physics physics = problem.Physics;
        Boundary[] boundaries =
            [new(MeshNames.Default, physics.Mirrors[0].Name), .. problem.Boundaries.OrderBy(
                boundary => boundary.Curve != MeshNames.Default)];
        var walls = new Wall[mesh.Twins.Length];
        var applied = new List<(Boundary, int[])>();
        foreach (Boundary boundary in Enumerable.Reverse(boundaries))
        {
            Wall wall = WallOf(boundary, physics);
            int[] edges = [.. Edges(mesh, boundary, wall).Distinct().Where(edge => walls[edge] == Wall.None)];
            Array.ForEach(edges, edge => walls[edge] = wall);
            applied.Insert(0, (boundary, edges));
        }

        return new(walls, applied);
    }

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

        // A given tangential u takes the place of the zero on an electric wall.
        return parts is [{ Field.Kind: FieldKind.Electric }, ..] ? Wall.Electric : wall;
    }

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
