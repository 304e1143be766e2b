using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// Runs devices whose permittivity depends on frequency through a Drude or Lorentz term (a "pole"), in the time domain.
/// Each method returns the error against a closed form, which <c>MonitorClaims</c> holds to a limit.
/// </summary>
internal static class DispersiveDevices
{
    /// <summary>
    /// Returns the largest relative error of a metal cylinder's scattering width, against Mie's series. For Hz the
    /// frequencies pass through the plasmon resonances, which lie under 0.3 / √2.
    /// </summary>
    public static double DrudeCylinderError(Subject subject, Physics physics)
    {
        double[] frequencies = [0.12, 0.14, 0.16, 0.18, 0.19, 0.2, 0.22, 0.25];
        Problem problem = new(Embedded.Mesh("cylinder.msh"))
        {
            Order = 3,
            Physics = physics,
            Materials = [new("cylinder") { Drude = [new(0.3, 0.04)] }],
            Pml = new(1),
            PlaneWave = new(Signals.GaussianPulse(0.2, 3)) { Angle = 30 },
            Monitors = new(frequencies) { Flux = ["ring"], CorrectDispersion = true },
        };
        double Mie(double f) =>
            new DielectricCylinder(1 - 0.09 / new Complex(f * f, 0.04 * f), physics).ScatteringWidth(f);
        return subject.Run(problem, new(100)).Readings.CrossSection("ring")
            .ZipExactly(frequencies, (width, frequency) => Math.Abs(width / Mie(frequency) - 1)).Worst();
    }

    /// <summary>
    /// Returns the largest error of a resonant slab's transmission and reflection, against Airy's formula.
    /// </summary>
    public static double LorentzSlabError(Subject subject, Physics physics)
    {
        double[] frequencies = [0.6, 0.75, 0.9, 1, 1.15, 1.3];
        Problem empty = new(Embedded.Mesh("slab.msh"))
        {
            Order = 3,
            Physics = physics,
            Boundaries = [Devices.Mirrors(physics)],
            Pml = new(1) { Sides = ["left", "right"] },
            Sources =
            [
                Current.OnCurve("source", physics.Currents[1].Name, Excitation.Uniform(Signals.GaussianPulse(1, 1.2))),
            ],
            Monitors = new(frequencies) { Flux = ["front", "back"], CorrectDispersion = true },
        };

        // With the time step τ, a pole sees the frequency ω off by the fraction (ωτ)² / 8. The narrow resonance
        // magnifies this error, so the step is short.
        Transforms Run(Problem problem) =>
            subject.Run(problem, new(100) { Decay = 1e-11, Step = 0.0015 }).Readings.Transforms;
        Material slab = new("slab") { Epsilon = 2, Lorentz = [new(0.5, 1, 0.25)] };
        var spectrum = TransmissionSpectrum.Of(Run(empty), Run(empty with { Materials = [slab] }), "front", "back");
        return frequencies.SelectMany((f, i) =>
        {
            var (passed, returned) = Airy(Complex.Sqrt(2 + 0.5 / new Complex(1 - f * f, -0.25 * f)), 0.5 * f);
            return new[] { Math.Abs(spectrum.Transmission[i] - passed), Math.Abs(spectrum.Reflection[i] - returned) };
        }).Worst();
    }

    /// <summary>
    /// Returns the fractions of power that a slab in vacuum transmits and reflects at normal incidence. The thickness
    /// is in vacuum wavelengths.
    /// </summary>
    private static (double Transmission, double Reflection) Airy(Complex index, double thickness)
    {
        Complex face = (1 - index) / (1 + index);
        Complex pass = Complex.Exp(new Complex(0, Math.Tau * thickness) * index);
        Complex echoes = 1 - face * face * pass * pass;
        return (Math.Pow(((1 - face * face) * pass / echoes).Magnitude, 2),
            Math.Pow((face * (1 - pass * pass) / echoes).Magnitude, 2));
    }
}
