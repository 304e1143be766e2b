using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Reviews a problem for things that the solver would accept but that are likely to spoil the result, such as a mesh
/// that is too coarse or a probe inside the perfectly matched layer.
/// </summary>
public static class Advice
{
    // Each check takes the model and the bands of frequencies that the job is about. It gives one warning for each
    // fault, with the place, the cause and the remedy.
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

    /// <summary>
    /// Returns the warnings that <c>kite check</c> gives for a run in time, without running it. A sound problem has
    /// none.
    /// </summary>
    /// <exception cref="InputException">The problem is invalid.</exception>
    public static IReadOnlyList<string> ForRun(Problem problem, TimeSettings time) =>
        [.. ForRun(Model.Create(problem), time)];

    /// <summary>Returns the warnings that do not depend on a frequency.</summary>
    internal static IEnumerable<string> ForModel(Model model) => For(model);

    internal static IEnumerable<string> ForRun(Model model, TimeSettings time)
    {
        if (model.Initial is null && model.Sources.Count == 0)
        {
            return
            [
                .. ForModel(model),
                "the case has no initial field, source or driven boundary, so all fields stay zero.",
            ];
        }

        Band[] bands = Band.OfRun(model, time);
        return [.. For(model, bands), .. FitQuality.Find(model), .. LayerPlasmons.Find(model, bands)];
    }

    /// <summary>Runs every check, for a job that is about these bands of frequencies.</summary>
    internal static IEnumerable<string> For(Model model, params Band[] bands) =>
        Checks.SelectMany(check => check(model, bands));
}
