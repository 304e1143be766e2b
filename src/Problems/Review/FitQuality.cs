using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns if the Drude and Lorentz poles that were fitted to a complex refractive index miss it by too much.
/// </summary>
internal static class FitQuality
{
    // These bound the relative errors of ε and of Im ε. Measurements of one metal differ by about as much.
    private const double MostError = 0.05;
    private const double MostLossError = 0.25;

    public static IEnumerable<string> Find(Model model) =>
        from fitted in FittedMaterial.All(model.Problem)
        where fitted.Fit.Error > MostError || fitted.Fit.LossError > MostLossError
        select fitted.Material.Origin.Locate(
            $"the index of {Names.Quote(fitted.Material.Region)} is fitted poorly: {Describe(fitted, model)}. "
            + (fitted.Material.Index!.IsConstant ? "No causal medium keeps one complex index over a band. " : "")
            + "Narrow the band with fit = [low, high], or use `kite solve`, which needs no fit.");

    /// <summary>Describes a fit in words: its number of poles, its band and its errors.</summary>
    public static string Describe(FittedMaterial fitted, Model model) =>
        Invariant($"{fitted.Fit.Poles.Length} {(fitted.Fit.Poles.Length == 1 ? "pole" : "poles")} ")
        + $"from {Wording.Number(fitted.Low)} to {Wording.Frequency(fitted.High, model)}, with epsilon off by up to "
        + Invariant($"{100 * fitted.Fit.Error:0.###}% and its loss by {100 * fitted.Fit.LossError:0.#}%");
}
