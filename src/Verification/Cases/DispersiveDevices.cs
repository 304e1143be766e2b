using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>Runs with poles, each with its error against the closed form.</summary>
internal static class DispersiveDevices
{
    /// <summary>For Hz the frequencies pass through the plasmons, which lie under 0.3 / √2.</summary>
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

        // Poles see the frequency off by (ωτ)² / 8, which the line's width magnifies.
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

    // Of a slab in vacuum that is so many vacuum wavelengths thick.
    private static (double Transmission, double Reflection) Airy(Complex index, double thickness)
    {
        Complex face = (1 - index) / (1 + index), pass = Complex.Exp(new Complex(0, Math.Tau * thickness) * index);
        Complex echoes = 1 - face * face * pass * pass;
        return (Math.Pow(((1 - face * face) * pass / echoes).Magnitude, 2),
            Math.Pow((face * (1 - pass * pass) / echoes).Magnitude, 2));
    }
}
