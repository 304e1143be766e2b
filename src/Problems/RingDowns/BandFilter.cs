using System.Numerics;
using KiteVerify.Algebra.Dense;
using MathNet.Numerics;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// Moves a band of a signal to frequency 0, removes the rest and thins the samples. The filter is finite and never
/// reaches past the signal's ends, so an exponential stays exactly that, times <see cref="Gain"/>.
/// </summary>
internal sealed class BandFilter
{
    // Kaiser's design for 180 dB: the window's shape, and its length times the width of the filter's flank.
    private const double Beta = 18.9;
    private const double LengthTimesFlank = 12;

    private readonly double[] taps;
    private readonly double interval;
    private readonly int stride;

    /// <param name="count">Of the signal's samples. The filter uses up a quarter.</param>
    /// <param name="interval">The time between them.</param>
    /// <param name="width">Of the band, in frequency.</param>
    public BandFilter(int count, double interval, double width)
    {
        int half = count / 8;
        double flank = LengthTimesFlank / (2 * half), band = width * interval, cutoff = Math.Min(band + flank, 1);
        double peak = SpecialFunctions.BesselI0(Beta);
        taps = [.. Enumerable.Range(-half, 2 * half + 1).Select(tap =>
            cutoff * Trig.Sinc(cutoff * tap)
                * SpecialFunctions.BesselI0(Beta * Math.Sqrt(1 - Math.Pow((double)tap / half, 2))) / peak)];
        stride = Math.Max(1, (int)(1 / (band + 2 * flank)));
        this.interval = interval;
    }

    /// <summary>The time between the samples that it gives.</summary>
    public double Interval => stride * interval;

    /// <summary>Turns exp(−iωt) into Gain(ω − centre) exp(−i(ω − centre)t).</summary>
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

    public Complex Gain(Complex offset)
    {
        Complex ratio = Complex.Exp(-Complex.ImaginaryOne * offset * interval);
        return Enumerable.Reverse(taps).Aggregate(Complex.Zero, (sum, tap) => sum * ratio + tap);
    }
}
