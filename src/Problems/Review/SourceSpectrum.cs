using System.Numerics;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;
using MathNet.Numerics.IntegralTransforms;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Finds the frequencies that each source's signal contains, by a fast Fourier transform of its samples. A run without
/// monitors has its mesh judged against them. This needs no time step, so it can be done before the run is set up.
/// </summary>
internal static class SourceSpectrum
{
    private const double ShareBelowTop = 0.99;

    // The period is that of the highest frequency that the mesh resolves, so that a frequency far above it still shows.
    private const int SamplesPerPeriod = 32;
    private const int FewestSamples = 1 << 10;
    private const int MostSamples = 1 << 16;

    /// <summary>
    /// Returns a band for each signal, from the peak of its spectrum to the frequency below which 99% of its energy
    /// lies.
    /// </summary>
    public static IEnumerable<Band> Bands(Model model, TimeSettings time)
    {
        if (model.Sources.Count == 0 || !(time.End > 0))
        {
            return [];
        }

        double period = 1 / Resolution.HighestFrequency(model);
        double step = Math.Min(period / SamplesPerPeriod, time.End / FewestSamples);
        int count = (int)Math.Min(time.End / step, MostSamples);
        double[] Sampled(Func<double, double> signal) =>
            [.. Enumerable.Range(0, count).Select(index => signal(index * step / model.Scales.Time))];
        return Signals(model).Select(signal => Of(Sampled(signal), step)).OfType<Band>();
    }

    private static IEnumerable<Func<double, double>> Signals(Model model)
    {
        Source[] sources = [.. model.Sources.Except(model.Incident?.Sources ?? [])];
        return
        [
            .. sources.OfType<SeparableSource>().Select(source => source.Signal),
            .. sources.OfType<GeneralSource>().Select(source => Summed(source, model.Mesh)),
            .. model.Incident?.Signals.Take(1) ?? [],
        ];
    }

    /// <summary>
    /// Makes a signal of a source that is a general function of position and time, by summing it over a few points.
    /// Unequal weights keep a symmetric formula from cancelling.
    /// </summary>
    private static Func<double, double> Summed(GeneralSource source, Mesh mesh)
    {
        Point[] points = SourceActivity.Witnesses(source.Support, mesh);
        static double Total(FieldValue value) => (value.Electric + value.Magnetic).Dot(new(1, Math.E, 1));
        return time => points.Select((at, index) => Total(source.Value(at, time)) / (index + 1)).Sum();
    }

    /// <summary>
    /// Returns the band of a signal that was sampled at this time step, or null if it is zero or not finite.
    /// </summary>
    private static Band? Of(double[] samples, double step)
    {
        double peak = samples.Max(Math.Abs);
        int end = Array.FindLastIndex(samples, value => Math.Abs(value) > 1e-4 * peak) + 1;
        if (end == 0 || !Array.TrueForAll(samples, double.IsFinite))
        {
            return null;
        }

        // A signal that is still on at the end is faded out, or the cut would pass for a part of it.
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * end, FewestSamples))];
        double fadeFrom = end > 0.9 * samples.Length ? end / 2.0 : end;
        for (int index = 0; index < end; index++)
        {
            double fade = index < fadeFrom ? 1 : double.CosPi((index - fadeFrom) / end);
            spectrum[index] = samples[index] / peak * fade * fade;
        }

        Fourier.Forward(spectrum);
        double[] energy = [.. spectrum.Take(spectrum.Length / 2).Select(value => Math.Pow(value.Magnitude, 2))];
        double bin = 1 / (spectrum.Length * step);
        int top = IndexReaching(energy, ShareBelowTop * energy.Sum());
        return new(
            Array.IndexOf(energy, energy.Max()) * bin, top * bin, Sought.Fields, "the top of the sources' spectrum");
    }

    /// <summary>Returns the first index at which the running sum of the parts reaches a total, or −1.</summary>
    private static int IndexReaching(double[] parts, double total)
    {
        double rest = total;
        for (int index = 0; index < parts.Length; index++)
        {
            rest -= parts[index];
            if (rest <= 0)
            {
                return index;
            }
        }

        return -1;
    }
}
