using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// A mesh that was refined toward singular points, together with those points. Media and walls must be assigned to it
/// anew, from its regions and curves.
/// </summary>
internal sealed record GradedMesh(Mesh Mesh, IReadOnlyList<SingularPoint> Points);

/// <summary>
/// Refines a planar mesh geometrically toward the points where the field is singular, such as re-entrant corners, which
/// would otherwise spoil the convergence of high orders. Each level halves the edges that meet at such a point.
/// </summary>
internal static class CornerGrading
{
    // An edge shorter than this fraction of its coordinates keeps fewer than four significant digits.
    private const double ShortestRelativeEdge = 1e-12;

    public static GradedMesh Grade(WaveSystem system, int levels) =>
        Grade(system.Mesh, SingularPoints.Find(system), levels);

    /// <summary>
    /// Grades the strongest singularities by <paramref name="levels"/> and weaker ones by fewer. The result lists the
    /// points that needed any grading.
    /// </summary>
    public static GradedMesh Grade(Mesh mesh, List<SingularPoint> points, int levels)
    {
        if (levels is < 0 or > MeshLimits.MaxGradingLevels)
        {
            throw new InputException(
                $"corners cannot be graded by {levels} levels. Give 0 to {MeshLimits.MaxGradingLevels}.");
        }

        points = points.FindAll(point => point.Levels(levels) > 0);
        foreach (SingularPoint singular in points)
        {
            CheckPrecision(mesh, singular, singular.Levels(levels));
        }

        return new(Grade(mesh, [.. points.Select(point => (point.Vertex, point.Levels(levels)))]), points);
    }

    /// <summary>Grades each of the given vertices by its own number of levels.</summary>
    public static Mesh Grade(Mesh mesh, List<(int Vertex, int Levels)> points)
    {
        for (int level = 0; points.Exists(point => point.Levels > level); level++)
        {
            var deeper = points.FindAll(point => point.Levels > level);
            IEnumerable<int> edges = deeper.SelectMany(point => mesh.CornersAt(point.Vertex))
                .SelectMany(corner => new[] { mesh.EdgeOfSide(corner, 0), mesh.EdgeOfSide(corner, 1) });
            bool[] halved = LocalRefinement.Closure(mesh, edges, keepsAngles: false);
            double added = (double)halved.AsSpan().Count(true) * (mesh.Shape == CellShape.Triangle ? 1 : 0.5);
            MeshLimits.Check(
                mesh.CellCount + added,
                $"the mesh graded by {points.Max(point => point.Levels)} levels",
                "Use fewer levels.");
            mesh = Subdivision.Split(mesh, edge => halved[edge]);
        }

        return mesh;
    }

    /// <summary>
    /// Returns how many levels the digits of a vertex's coordinates allow. At the origin there is no limit.
    /// </summary>
    public static double MostLevels(Mesh mesh, int vertex) => mesh.CornersAt(vertex).Min(edge =>
    {
        Point from = mesh.Vertices[mesh.Edges.From(edge)], to = mesh.Vertices[mesh.Edges.To(edge)];
        return Math.Floor(Math.Log2((to - from).Length / (ShortestRelativeEdge * from.Length)));
    });

    private static void CheckPrecision(Mesh mesh, SingularPoint point, int levels)
    {
        if (levels > MostLevels(mesh, point.Vertex))
        {
            throw new InputException(
                $"{levels} levels of grading at {point.Position} give edges too short "
                + "for the digits of their coordinates. Use fewer levels.");
        }
    }
}
