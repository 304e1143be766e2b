using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of probes and flux surfaces close to a point source in a mesh of tetrahedra. The field of such a source grows
/// as 1 / r³, which the polynomials of the cells around it cannot represent.
/// </summary>
internal static class NearField
{
    public static IEnumerable<string> Find(Model model)
    {
        (Point At, double Reach)[] zones = Zones(model);
        Problem problem = model.Problem;
        bool IsNear(Point at, double share) => zones.Any(zone => (at - zone.At).Length < share * zone.Reach);

        // The frequencies of a ring-down are right wherever its probe is.
        IEnumerable<Probe> probes = problem is { RingDown: not null, Monitors: null } ? [] : problem.Probes;
        const string Finding = "lies within a cell of a point source, where the fields are far off. "
            + "Move it away, or make the cells at the source smaller.";
        return zones.Length == 0 ? [] :
        [
            .. from probe in probes
               where IsNear(probe.At, 1)
               select probe.Origin.Locate($"probe {Names.Quote(probe.Name)} {Finding}"),
            .. from surface in problem.Monitors?.Flux ?? []
               let origin = problem.Monitors!.Origin
               where Outlines.Of(model.Mesh, model.Mesh.CurveEdges(surface, origin)).Any(at => IsNear(at, 0.5))
               select origin.Locate($"surface {Names.Quote(surface)} {Finding}"),
        ];
    }

    /// <summary>
    /// Returns each point source with the longest edge of the cells that hold it. In the plane it returns none.
    /// </summary>
    public static (Point At, double Reach)[] Zones(Model model) =>
    [
        .. from source in model.Sources.Select(source => source.Support).OfType<PointSupport>().Distinct()
           where model.Mesh.Dimension == 3
           select (source.At, model.Locate(source.At, "a source", default).Max(at => LongestEdge(model.Mesh, at.Cell))),
    ];

    /// <summary>Returns the greatest distance between two vertices of a tetrahedron.</summary>
    public static double LongestEdge(Mesh mesh, int cell)
    {
        double longest = 0;
        for (int pair = 0; pair < 16; pair++)
        {
            longest = Math.Max(longest, (mesh.Vertex(cell, pair / 4) - mesh.Vertex(cell, pair % 4)).Length);
        }

        return longest;
    }
}
