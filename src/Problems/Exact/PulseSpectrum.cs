using System.Numerics;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// A <see cref="Signals.GaussianPulse"/> with its default delay, and its exact Fourier transform, as a reference for
/// the transforms that a run accumulates. The carrier is a frequency and the width a time.
/// </summary>
internal sealed record PulseSpectrum(double Carrier, double Width)
{
    public Func<double, double> Signal => Signals.GaussianPulse(Carrier, Width);

    /// <summary>Returns ∫ signal(t − lag) exp(2πi f t) dt at the frequency f.</summary>
    public Complex At(double frequency, double lag = 0)
    {
        double Envelope(double offset) => Width * Math.Sqrt(Math.PI) * Math.Exp(-Math.Pow(Math.PI * Width * offset, 2));
        return new Complex(0, (Envelope(frequency - Carrier) - Envelope(frequency + Carrier)) / 2)
            * Complex.FromPolarCoordinates(1, Math.Tau * frequency * (Signals.DelayInWidths * Width + lag));
    }
}
