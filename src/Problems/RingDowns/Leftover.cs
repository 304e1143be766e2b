using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// The strongest peak in a signal's spectrum that the fitted lines (damped oscillations) do not account for. A
/// ring-down warns of it, since it is probably a resonance that the fit has missed.
/// </summary>
/// <param name="Frequency">The peak's frequency, accurate to about 1 over the signal's duration.</param>
/// <param name="Share">The peak's height divided by that of the highest peak in the band.</param>
internal sealed record Leftover(double Frequency, double Share)
{
    // A peak counts if it passes the share Strong of the band's highest, and the share Audible of the whole spectrum's.
    private const double Strong = 0.1;
    private const double Audible = 1e-3;

    private const int MostSamples = 1 << 18;

    /// <summary>
    /// Subtracts the lines from a signal, and returns the strongest peak that remains between the frequencies
    /// <paramref name="low"/> and <paramref name="high"/>, or null if none counts.
    /// </summary>
    /// <param name="interval">The time between the signal's samples.</param>
    public static Leftover? Find(
        ReadOnlySpan<double> signal, double interval, double low, double high, List<Line> lines)
    {
        double[] whole = signal[..Math.Min(signal.Length, MostSamples)].ToArray();
        double Fitted(int index) =>
            lines.Sum(line =>
                2 * (line.Amplitude * Complex.Exp(-Complex.ImaginaryOne * line.Omega * index * interval)).Real);
        double[] all = Heights(whole);
        double[] rest = Heights([.. whole.Select((value, index) => value - Fitted(index))]);
        double binWidth = 1 / (2.0 * all.Length * interval);

        // A line outside the band reaches into it with its flank, but not with a peak.
        int[] band = [.. Enumerable.Range(1, all.Length - 2).Where(k => k * binWidth >= low && k * binWidth <= high)];
        int[] peaks = Array.FindAll(band, k => rest[k] > rest[k - 1] && rest[k] >= rest[k + 1]);
        if (peaks.Length == 0)
        {
            return null;
        }

        int peak = peaks.MaxBy(k => rest[k]);
        double share = rest[peak] / Math.Max(band.Max(k => all[k]), rest[peak]);
        return share > Strong && rest[peak] > Audible * all.Max() ? new(peak * binWidth, share) : null;
    }

    /// <summary>
    /// Returns the magnitudes of a signal's zero-padded Fourier transform, up to half the sampling rate. The
    /// Blackman–Harris window keeps the side lobes under 1e-4.
    /// </summary>
    private static double[] Heights(double[] signal)
    {
        var spectrum = new Complex[4 * BitOperations.RoundUpToPowerOf2((uint)signal.Length)];
        foreach (var (index, weight) in Window.BlackmanHarris(signal.Length).Index())
        {
            spectrum[index] = weight * signal[index];
        }

        Fourier.Forward(spectrum);
        return [.. spectrum.Take(spectrum.Length / 2).Select(value => value.Magnitude)];
    }
}
