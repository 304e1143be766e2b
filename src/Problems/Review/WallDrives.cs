using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>On tetrahedra a wall takes the tangential part of its value, so one along its normal does nothing.</summary>
internal static class WallDrives
{
    public static IEnumerable<string> Find(Model model) =>
        from boundary in model.Problem.Boundaries
        where model.Mesh.Dimension == 3 && boundary.Curve != MeshNames.Default
        from part in Drives.Prescribed(boundary, model.Problem.Physics)
        where model.Mesh.CurveEdges(boundary.Curve, boundary.Origin)
            .Select(facet => OrientedSurface.Area(model.Mesh, facet))
            .All(area => Math.Abs(area[part.Field.Slot.Axis]) > (1 - 1e-9) * area.Length)
        where Outlines.Of(model.Mesh, model.Mesh.CurveEdges(boundary.Curve, boundary.Origin))
            .Any(at => part.Value.Remainder is not null || part.Value.Products.Any(term => term.Shape(at) != 0))
        select boundary.Origin.Locate(
            $"{part.Field.Name} is normal to the boundary {Names.Quote(boundary.Curve)}, so it has no effect there. "
            + "Drive a tangential component.");
}
