using System.Numerics;
using KiteVerify.Algebra.Dense;
using MathNet.Numerics;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// Prepares one frequency band of a signal for the fit of its resonances. It shifts the band's centre to frequency 0,
/// removes all else with a low-pass filter (a sinc under Kaiser's window), and keeps only every few samples. The filter
/// is finite and never reaches past the signal's ends, so an exponential stays exactly an exponential, multiplied by
/// <see cref="Gain"/>.
/// </summary>
internal sealed class BandFilter
{
    // Kaiser's design for an attenuation of 180 dB gives the window's shape β, and the product of the filter's length
    // and the width of its flank (the transition from passing to stopping).
    private const double Beta = 18.9;
    private const double LengthTimesFlank = 12;

    private readonly double[] taps;
    private readonly double interval;
    private readonly int stride;

    /// <param name="count">
    /// The number of the signal's samples. The filter is a quarter as long, so it uses up a quarter of them.
    /// </param>
    /// <param name="interval">The time between the samples.</param>
    /// <param name="width">The width of the band, as a frequency.</param>
    public BandFilter(int count, double interval, double width)
    {
        int half = count / 8;
        double flank = LengthTimesFlank / (2 * half);
        double band = width * interval;
        double cutoff = Math.Min(band + flank, 1);
        double peak = SpecialFunctions.BesselI0(Beta);
        taps = [.. Enumerable.Range(-half, 2 * half + 1).Select(tap =>
            cutoff * Trig.Sinc(cutoff * tap)
                * SpecialFunctions.BesselI0(Beta * Math.Sqrt(1 - Math.Pow((double)tap / half, 2))) / peak)];
        stride = Math.Max(1, (int)(1 / (band + 2 * flank)));
        this.interval = interval;
    }

    /// <summary>The time between the samples that <see cref="Apply"/> returns.</summary>
    public double Interval => stride * interval;

    /// <summary>
    /// Returns the filtered samples, in which a term exp(−iωt) of the signal has become Gain(ω − centre) exp(−i(ω −
    /// centre)t).
    /// </summary>
    /// <param name="centre">The angular frequency of the band's centre.</param>
    public Complex[] Apply(ReadOnlySpan<double> signal, double centre)
    {
        double[] real = [.. taps.Select((tap, index) => tap * Math.Cos(centre * index * interval))];
        double[] imaginary = [.. taps.Select((tap, index) => tap * Math.Sin(centre * index * interval))];
        var result = new Complex[(signal.Length - taps.Length) / stride + 1];
        for (int index = 0; index < result.Length; index++)
        {
            ReadOnlySpan<double> window = signal.Slice(index * stride, taps.Length);
            Complex turn = Complex.FromPolarCoordinates(1, centre * index * Interval);
            result[index] = turn * new Complex(VectorMath.Dot(real, window), VectorMath.Dot(imaginary, window));
        }

        return result;
    }

    /// <summary>
    /// Returns the factor that the filter puts on an exponential whose ω lies this far from the centre.
    /// </summary>
    public Complex Gain(Complex offset)
    {
        Complex ratio = Complex.Exp(-Complex.ImaginaryOne * offset * interval);
        return Enumerable.Reverse(taps).Aggregate(Complex.Zero, (sum, tap) => sum * ratio + tap);
    }
}
