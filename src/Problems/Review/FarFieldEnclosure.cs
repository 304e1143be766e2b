using KiteVerify.Problems.Definition;
using KiteVerify.Problems.FarFields;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns if the curve from which a far field is computed leaves out a source, another medium or a wall. The far field
/// includes only what radiates or scatters inside that curve.
/// </summary>
internal static class FarFieldEnclosure
{
    public static IEnumerable<string> Find(Model model)
    {
        if (model.Problem.Monitors is not { FarField: not null } monitors)
        {
            return [];
        }

        var curve = new FarCurve(model, monitors);
        Mesh mesh = model.Mesh;
        IEnumerable<(string What, Point At)> sources =
            from source in model.Sources.Except(model.Incident?.Sources ?? []).DistinctBy(source => source.Support)
            from at in Outlines.Of(mesh, source.Support)
            where source.Support is not DrivenWallSupport && !curve.Holds(at)
                && (source as SeparableSource)?.Shape(at) != default(FieldValue)
            select ("a source", at);
        IEnumerable<(string What, Point At)> media =
            from cell in curve.Outside
            where !curve.IsPlain(cell, mesh.Centre(cell))
            select ("another medium", mesh.Centre(cell));

        // The curve may run along a wall, so a point just behind each wall is tested too. Walls that are the far
        // field's planes of symmetry, and those in the matched layer, do not count.
        IEnumerable<(string What, Point At)> walls =
            from edge in Enumerable.Range(0, mesh.Twins.Length)
            let wall = model.System.Walls[edge]
            where wall != Wall.None && wall != Wall.Absorbing
            let at = mesh.Map(OrientedCurve.PointOn(mesh, edge, 0.5)).Position
            let tangent = OrientedCurve.TangentOn(mesh, edge, 0.5)
            let mirror = curve.Mirrors.At(at)
            where mirror?.Wall != wall && !(model.Layer?.Depth(at) > 0)
                && !curve.Holds(mirror is null ? at + 0.01 * new Point(tangent.Y, -tangent.X) : at) && !curve.Holds(at)
            select ("a wall", at);
        return sources.Concat(media).Concat(walls).Take(1).Select(found => monitors.Origin.Locate(
            $"the far field's curve {Names.Quote(curve.Name)} leaves out {found.What} "
            + $"at {Wording.Position(found.At)}, "
            + "so the pattern lacks what comes from there. Draw it around all that radiates or scatters."));
    }
}
