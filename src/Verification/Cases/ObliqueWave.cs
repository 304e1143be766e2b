using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// Measures how much a perfectly matched layer (PML) or an absorbing wall reflects at a given angle of incidence. A
/// wave of wavelength 1 travels up a strip and meets its end. The strip's width makes its lowest mode a sum of two
/// plane waves at ±angle. The driving pulse has a spectrum narrow enough to leave nothing ringing at the cut-off
/// frequency, which is sin(angle).
/// </summary>
internal sealed record ObliqueWave(Physics Physics, double Degrees)
{
    private const double CellSize = 0.25;
    private const double FreeLength = 1.5;
    private const double Interval = 0.25;

    private double Sine => Math.Sin(Degrees * Math.PI / 180);

    private double Width => Degrees == 0 ? CellSize : 0.5 / Sine;

    /// <summary>
    /// Returns the relative amplitude that a PML one wavelength thick reflects, with PEC behind the layer.
    /// </summary>
    public double OffMatchedLayer(Subject subject) =>
        Reflection(subject, Strip(subject, FreeLength + 1, "pec") with { Pml = new(1) { Sides = ["top"] } });

    /// <summary>Returns the relative amplitude that an absorbing wall reflects.</summary>
    public double OffAbsorbingWall(Subject subject) => Reflection(subject, Strip(subject, FreeLength, "absorbing"));

    private double PulseWidth => 1 / (1 - Sine);

    private Problem Strip(Subject subject, double length, string end)
    {
        string sides =
            Physics.Mirrors.Single(mirror => mirror.Wall == (Degrees == 0 ? Wall.Electric : Wall.Magnetic)).Name;
        var drive = Excitation.Separable(
            (x, _) => Degrees == 0 ? 1 : Math.Sin(Math.PI * x / Width),
            Signals.GaussianPulse(1, PulseWidth, 3.5 * PulseWidth));
        return new(subject.Rectangle(Width, length, CellSize))
        {
            Physics = Physics,
            Boundaries = [new("default", sides), new("bottom", "driven") { Value = drive }, new("top", end)],
            Probes =
                [.. Enumerable.Range(0, 3).Select(row => new Probe($"{row}", 0.45 * Width, 0.55 + row * CellSize))],
        };
    }

    /// <summary>
    /// Returns |B / A| for the incident amplitude A and the reflected amplitude B. The mesh repeats from probe to
    /// probe, so at one frequency probe n reads a[n] = A zⁿ + B z⁻ⁿ, whatever the scheme's dispersion. The three probes
    /// give the phase factor z through z + 1/z = (a[0] + a[2]) / a[1].
    /// </summary>
    private double Reflection(Subject subject, Problem strip)
    {
        double cosine = Math.Sqrt(1 - Sine * Sine);
        double roundTrips = strip.Pml is null ? 6 : 2;
        using var experiment = new Experiment(subject, strip);
        double[][] traces =
            experiment.Traces(Interval, (int)((7 * PulseWidth + roundTrips * 2 * FreeLength / cosine) / Interval));

        // Take the Fourier transform of each probe's signal at the frequency 1.
        Complex[] a = [.. traces.Select(trace =>
            trace.Select((value, k) => Complex.FromPolarCoordinates(value, Math.Tau * k * Interval))
                .Aggregate(Complex.Add))];
        Complex z = Complex.Exp(Complex.ImaginaryOne * Complex.Acos((a[0] + a[2]) / (2 * a[1])));
        return ((a[1] * z - a[2]) / (a[2] - a[1] / z)).Magnitude;
    }
}
