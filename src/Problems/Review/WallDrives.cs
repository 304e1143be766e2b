using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of driven boundaries and surface currents that have no effect, on the walls of a mesh of tetrahedra.
/// </summary>
internal static class WallDrives
{
    public static IEnumerable<string> Find(Model model) =>
        model.Problem.IsSolid ? [.. Normal(model), .. Shorted(model)] : [];

    /// <summary>Finds boundaries that prescribe a component normal to them. Only tangential components count.</summary>
    private static IEnumerable<string> Normal(Model model) =>
        from boundary in model.Problem.Boundaries
        where boundary.Curve != MeshNames.Default
        from part in Drives.Prescribed(boundary, model.Problem.Physics)
        let facets = model.Mesh.CurveEdges(boundary.Curve, boundary.Origin)
        where IsNormal(model.Mesh, facets, part.Field)
        where part.Value.Remainder is not null
            || Outlines.Of(model.Mesh, facets).Any(at => part.Value.Products.Any(term => term.Shape(at) != 0))
        select boundary.Origin.Locate(
            $"{part.Field.Name} is normal to the boundary {Names.Quote(boundary.Curve)}, so it has no effect there. "
            + "Drive a tangential component.");

    /// <summary>
    /// Finds currents on a wall that shorts them: an electric current on a perfect electric conductor, or a magnetic
    /// current on a perfect magnetic one.
    /// </summary>
    private static IEnumerable<string> Shorted(Model model) =>
        from current in model.Problem.Sources
        where current.Curve is not null
        let component = model.Problem.Physics.Currents.First(known => known.Name == current.Component)
        let mirror = model.Problem.Physics.Mirrors.First(known => known.Wall.Zeroed == component.Kind)
        let facets = model.Mesh.CurveEdges(current.Curve!, current.Origin)
        where facets.All(facet => model.System.Walls[facet.Edge] == mirror.Wall)
            && !IsNormal(model.Mesh, facets, component)
        select current.Origin.Locate(
            $"{component.Name} lies on a {mirror.Name} wall, which shorts it. Make {Names.Quote(current.Curve!)} "
            + "an absorbing or a driven boundary, or move the source inside.");

    private static bool IsNormal(Mesh mesh, CurveEdge[] facets, Component component) => facets
        .Select(facet => OrientedSurface.Area(mesh, facet))
        .All(area => Math.Abs(area[component.Slot.Axis]) > (1 - 1e-9) * area.Length);
}
