using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>
/// A material that is given by a complex refractive index, with the Drude and Lorentz poles that approximate it between
/// the frequencies <paramref name="Low"/> and <paramref name="High"/>. Runs in time and eigenproblems use the poles in
/// place of the index.
/// </summary>
internal sealed record FittedMaterial(Material Material, double Low, double High, PoleFit Fit)
{
    // A problem becomes a model several times, so the fits are cached by index and band.
    private static readonly ConditionalWeakTable<RefractiveIndex, ConcurrentDictionary<(double, double), PoleFit>>
        Fits = [];

    /// <summary>Returns the fit of each of a problem's materials whose index is complex or a table.</summary>
    public static IEnumerable<FittedMaterial> All(Problem problem) =>
        from material in problem.Materials
        where material.Index is { Epsilon: null }
        select Of(material, problem);

    /// <summary>
    /// Checks a material, and returns it with the epsilon and the poles that stand for its index, if it has one.
    /// </summary>
    public static Material Resolve(Material material, Problem problem)
    {
        MaterialCheck.Names(material, problem.Physics);
        if (material.Index is not { } index)
        {
            return material;
        }

        if (material.Epsilon is not null || (material with { Index = null }).DispersiveKey is not null)
        {
            throw material.Origin.Error($"the index or table of region {Names.Quote(material.Region)} is its whole "
                + "permittivity. Remove epsilon, drude, lorentz and loss_tangent, or give those alone.");
        }

        if (index.Epsilon is { } real)
        {
            return material with { Epsilon = real, Index = null };
        }

        PoleFit fit = Of(material, problem).Fit;
        return material with
        {
            Epsilon = fit.Epsilon,
            Drude = [.. from pole in fit.Poles
                        where pole.Resonance == 0
                        select new DrudePole(Math.Sqrt(pole.Weight), pole.Damping)],
            Lorentz = [.. from pole in fit.Poles
                          where pole.Resonance > 0
                          select new LorentzPole(
                              pole.Weight / Math.Pow(pole.Resonance, 2), pole.Resonance, pole.Damping)],
        };
    }

    /// <summary>
    /// Fits poles over the material's own band, or else over the frequencies that the problem asks for, or else over
    /// the whole table. It refuses frequencies that the table does not cover.
    /// </summary>
    private static FittedMaterial Of(Material material, Problem problem)
    {
        if (material.EarlierFit is { } earlier)
        {
            return new(material, earlier.Low, earlier.High, earlier.Fit);
        }

        RefractiveIndex index = material.Index!;
        string region = Names.Quote(material.Region);
        double[] monitored = [.. problem.Monitors?.Frequencies.Where(frequency => frequency > 0) ?? []];

        // A ring-down's band is a range to search, and may well start at 0.
        double[] searched =
            problem.RingDown is { High: > 0 } ring ? [Math.Max(ring.Low, ring.High / 10), ring.High] : [];
        double[] asked = material.FitBand is { } band
            ? [band.Low, band.High]
            : [.. monitored, .. searched, .. material.Focus];
        if (asked.Length == 0 && index.IsConstant)
        {
            throw material.Origin.Error($"the index of {region} is complex, and nothing says at which frequencies. "
                + "Give fit = [low, high] beside it.");
        }

        var (low, high) = asked.Length == 0
            ? index.Range
            : (Math.Max(asked.Min(), index.Range.Low), Math.Min(asked.Max(), index.Range.High));
        if (!monitored.All(index.Covers) || !(low > 0 && low <= high * (1 + 1e-9)))
        {
            double[] needed = monitored.All(index.Covers) ? asked : monitored;
            throw material.Origin.Error(
                $"the index of {region} is known at the frequencies "
                + Invariant($"{index.Range.Low:G6} to {index.Range.High:G6}, ")
                + Invariant($"but the case needs {needed.Min():G6} to {needed.Max():G6}. ")
                + "Check the units of both, or narrow the band.");
        }

        PoleFit fit =
            Fits.GetOrCreateValue(index).GetOrAdd((low, high), _ => PoleFit.Of(index.Permittivity, low, high));
        return new(material, low, high, fit);
    }
}
