using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>A material that is given by a complex index, with the poles that stand for it in a band.</summary>
internal sealed record FittedMaterial(Material Material, double Low, double High, PoleFit Fit)
{
    // A problem becomes a model several times.
    private static readonly ConditionalWeakTable<RefractiveIndex, ConcurrentDictionary<(double, double), PoleFit>> Fits = [];

    public static IEnumerable<FittedMaterial> All(Problem problem) =>
        from material in problem.Materials
        where material.Index is { Epsilon: null }
        select Of(material, problem);

    /// <summary>Checked, and with epsilon and poles beside its index.</summary>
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
        double[] asked = material.FitBand is var (from, to)
            ? [from, to]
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
                Invariant(
                    $"the index of {region} is known at the frequencies {index.Range.Low:G6} to {index.Range.High:G6}, ")
                + Invariant($"but the case needs {needed.Min():G6} to {needed.Max():G6}. ")
                + "Check the units of both, or narrow the band.");
        }

        PoleFit fit =
            Fits.GetOrCreateValue(index).GetOrAdd((low, high), _ => PoleFit.Of(index.Permittivity, low, high));
        return new(material, low, high, fit);
    }
}
