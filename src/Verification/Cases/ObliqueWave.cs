using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// A wave of length 1 that meets the end of a strip at an angle. The strip's lowest mode is two plane waves at ±angle;
/// it is driven by a pulse narrow enough to leave nothing ringing at the cut-off frequency, sin(angle).
/// </summary>
internal sealed record ObliqueWave(Physics Physics, double Degrees)
{
    private const double H = 0.25;
    private const double FreeLength = 1.5;
    private const double Interval = 0.25;

    private double Sine => Math.Sin(Degrees * Math.PI / 180);

    private double Width => Degrees == 0 ? H : 0.5 / Sine;

    /// <summary>The reflected amplitude from a PML one wavelength thick, with PEC behind it.</summary>
    public double OffMatchedLayer(Subject subject) =>
        Reflection(subject, Strip(subject, FreeLength + 1, "pec") with { Pml = new(1) { Sides = ["top"] } });

    public double OffAbsorbingWall(Subject subject) => Reflection(subject, Strip(subject, FreeLength, "absorbing"));

    private double PulseWidth => 1 / (1 - Sine);

    private Problem Strip(Subject subject, double length, string end)
    {
        string sides =
            Physics.Mirrors.Single(mirror => mirror.Wall == (Degrees == 0 ? Wall.Electric : Wall.Magnetic)).Name;
        var drive = Excitation.Separable(
            (x, _) => Degrees == 0 ? 1 : Math.Sin(Math.PI * x / Width),
            Signals.GaussianPulse(1, PulseWidth, 3.5 * PulseWidth));
        return new(subject.Rectangle(Width, length, H))
        {
            Physics = Physics,
            Boundaries = [new("default", sides), new("bottom", "driven") { Value = drive }, new("top", end)],
            Probes = [.. Enumerable.Range(0, 3).Select(row => new Probe($"{row}", 0.45 * Width, 0.55 + row * H))],
        };
    }

    // The mesh repeats from probe to probe, so at one frequency they read A zⁿ + B z⁻ⁿ, whatever the
    // scheme's dispersion.
    private double Reflection(Subject subject, Problem strip)
    {
        double cosine = Math.Sqrt(1 - Sine * Sine), roundTrips = strip.Pml is null ? 6 : 2;
        using var experiment = new Experiment(subject, strip);
        double[][] traces =
            experiment.Traces(Interval, (int)((7 * PulseWidth + roundTrips * 2 * FreeLength / cosine) / Interval));
        Complex[] a = [.. traces.Select(trace =>
            trace.Select((value, k) => Complex.FromPolarCoordinates(value, Math.Tau * k * Interval))
                .Aggregate(Complex.Add))];
        Complex z = Complex.Exp(Complex.ImaginaryOne * Complex.Acos((a[0] + a[2]) / (2 * a[1])));
        return ((a[1] * z - a[2]) / (a[2] - a[1] / z)).Magnitude;
    }
}
