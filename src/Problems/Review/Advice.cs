using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>Finds what the solver would accept, but what is likely to spoil the result.</summary>
public static class Advice
{
    // Each rule gives one sentence for each fault: the place, the cause and the remedy.
    private static readonly Func<Model, Band[], IEnumerable<string>>[] Checks =
    [
        (model, _) => MaterialOverlaps.Find(model.Problem),
        (model, _) => SliverAdvice.Find(model),
        (model, _) => LatticeAdvice.Find(model),
        (model, _) => LayerContents.Find(model),
        (model, _) => LayerCover.Find(model),
        (model, _) => PortPlacement.Find(model),
        (model, _) => SourceProximity.Find(model),
        (model, _) => NearField.Find(model),
        (model, _) => WallDrives.Find(model),
        (model, _) => ScattererEnclosure.Find(model),
        (model, _) => FarFieldEnclosure.Find(model),
        (model, _) => model.Beams.SelectMany(beam => beam.Doubts()),
        (model, _) => GuideAdvice.Find(model),
        LayerSize.Find,
        (model, bands) => bands.SelectMany(band => Resolution.Find(model, band)),
    ];

    /// <summary>The warnings that `kite check` gives for a run, without running it. A sound problem has none.</summary>
    /// <exception cref="InputException">The problem is invalid.</exception>
    public static IReadOnlyList<string> ForRun(Problem problem, TimeSettings time) =>
        [.. ForRun(Model.Create(problem), time)];

    /// <summary>All that does not depend on a frequency.</summary>
    internal static IEnumerable<string> ForModel(Model model) => For(model);

    internal static IEnumerable<string> ForRun(Model model, TimeSettings time)
    {
        if (model.Initial is null && model.Sources.Count == 0)
        {
            return [.. ForModel(
                model), "the case has no initial field, source or driven boundary, so all fields stay zero."];
        }

        Band[] bands = Band.OfRun(model, time);
        return [.. For(model, bands), .. FitQuality.Find(model), .. LayerPlasmons.Find(model, bands)];
    }

    internal static IEnumerable<string> For(Model model, params Band[] bands) =>
        Checks.SelectMany(check => check(model, bands));
}
