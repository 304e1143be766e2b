using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of probes, monitored curves and sources inside the perfectly matched layer (PML), where the fields are damped
/// and are not those of open space.
/// </summary>
internal static class LayerContents
{
    /// <summary>Up to this depth, as a fraction of its thickness, the layer changes a wave by less than 1e-4.</summary>
    private const double Face = 0.01;

    private const string Remedy = "Move it out, or enlarge the mesh: the PML lies inside it.";

    public static IEnumerable<string> Find(Model model)
    {
        if (model.Layer is not { } layer)
        {
            return [];
        }

        bool Inside(Point at) => layer.Depth(at) > Face;
        Monitors? monitors = model.Problem.Monitors;
        IEnumerable<string> probes =
            from probe in model.Problem.Probes
            where Inside(new(probe.X, probe.Y))
            select probe.Origin.Locate(
                $"probe {Names.Quote(probe.Name)} lies in the PML, which damps what it records. {Remedy}");
        IEnumerable<string> curves =
            from curve in monitors?.Flux.Union(monitors.Fields) ?? []
            where Holds(model, curve)
            select monitors!.Origin.Locate(
                $"curve {Names.Quote(curve)} lies in the PML, which damps what it measures. {Remedy}");
        IEnumerable<string> sources =
            from source in model.Sources.Except(model.Incident?.Sources ?? [])
            where Outlines.Of(model.Mesh, source.Support).All(Inside)
            select $"{source.Name} lies in the PML, which damps what it sends out. {Remedy}";
        return [.. probes, .. curves, .. sources.Distinct()];
    }

    /// <summary>
    /// Tells whether too much of a monitored curve lies in the layer. An open piece of the curve may end in the layer,
    /// but no other part may lie there.
    /// </summary>
    public static bool Holds(Model model, string curve) =>
        model.Layer is { } layer && Outlines.Pieces(model, curve, model.Problem.Monitors!.Origin).Exists(piece =>
        {
            List<bool> inside = piece.ConvertAll(at => layer.Depth(at) > Face);
            int first = inside.IndexOf(false), last = inside.LastIndexOf(false);
            return first < 0 || (Outlines.IsClosed(piece) ? inside : inside[first..last]).Contains(true);
        });
}
