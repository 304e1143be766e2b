using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// Runs the slab, the cylinder and the disk of the project's examples in the time domain, at a lower polynomial order.
/// Each method returns the error against a closed form, which <c>MonitorClaims</c> holds to a limit.
/// </summary>
internal static class Devices
{
    /// <summary>Returns the default boundary condition along which a plane wave passes undisturbed.</summary>
    public static Boundary Mirrors(Physics physics) =>
        new("default", physics.Mirrors.First(mirror => mirror.Wall == Wall.Electric).Name);

    /// <summary>
    /// Returns the largest error of the transmission, the reflection and the loss of a slab with index 2 and thickness
    /// 0.5, against Airy's formula. A run without the slab gives the incident wave.
    /// </summary>
    public static double SlabError(Subject subject, Physics physics)
    {
        double[] frequencies = [0.6, 0.75, 0.9, 1, 1.15, 1.3];
        Problem empty = new(Embedded.Mesh("slab.msh"))
        {
            Order = 3,
            Physics = physics,
            Boundaries = [Mirrors(physics)],
            Pml = new(1) { Sides = ["left", "right"] },
            Sources =
                [Current.OnCurve(
                    "source", physics.Currents[1].Name, Excitation.Uniform(Signals.GaussianPulse(1, 1.2)))],
            Monitors = new(frequencies) { Flux = ["front", "back"], CorrectDispersion = true },
        };
        Transient reference = subject.Run(empty, new(100) { Decay = 1e-11 });
        Transient device =
            subject.Run(empty with { Materials = [new("slab") { Epsilon = 4 }] },
                new(100) { Decay = 1e-11, Step = reference.Step });
        var spectrum =
            TransmissionSpectrum.Of(reference.Readings.Transforms, device.Readings.Transforms, "front", "back");
        double[] exact = Array.ConvertAll(frequencies, new DielectricSlab(2, 0.5).Transmission);
        return exact.ZipExactly(spectrum.Transmission, (airy, passed) => airy - passed)
            .Concat(exact.ZipExactly(spectrum.Reflection, (airy, returned) => 1 - airy - returned))
            .Concat(spectrum.Loss).Select(Math.Abs).Worst();
    }

    /// <summary>
    /// Returns the largest relative error of a dielectric cylinder's scattering width, against Mie's series.
    /// </summary>
    public static double CylinderError(Subject subject, Physics physics)
    {
        double[] frequencies = [0.2, 0.25, 0.3];
        Problem problem = Cylinder(physics, 2.25) with
        {
            PlaneWave = new(Signals.GaussianPulse(0.3, 1.8)) { Angle = 30 },
            Monitors = new(frequencies) { Flux = ["ring"], CorrectDispersion = true },
        };
        var mie = new DielectricCylinder(2.25, physics);
        return subject.Run(problem, new(100) { Decay = 1e-8 }).Readings.CrossSection("ring")
            .ZipExactly(frequencies, (width, frequency) => Math.Abs(width / mie.ScatteringWidth(frequency) - 1))
            .Worst();
    }

    /// <summary>
    /// Rings a whispering-gallery mode of a dielectric disk. Returns the relative error of its quality factor Q or ten
    /// times that of its frequency, whichever is larger.
    /// </summary>
    public static double DiskError(Subject subject, Physics physics)
    {
        var (frequency, q) = new DielectricCylinder(6.25, physics).Resonance(physics == Physics.Ez ? 5 : 4, near: 0.46);
        Problem problem = Cylinder(physics, 6.25) with
        {
            Order = 3,
            Sources =
                [Current.AtPoint(
                    0.85, 0, physics.Currents[^1].Name, Excitation.Uniform(Signals.GaussianPulse(0.42, 2.5)))],
            Probes = [new("rim", -0.85, 0)],
            RingDown = new(0.44, 0.48),
        };
        Resonance found = subject.Run(problem, new(85)).Readings.Resonances.MaxBy(line => line.Q)
            ?? throw new ComputationException("no resonance was found.");
        return Math.Max(Math.Abs(found.Q / q - 1), 10 * Math.Abs(found.Frequency / frequency - 1));
    }

    private static Problem Cylinder(Physics physics, double epsilon) =>
        new(Embedded.Mesh("cylinder.msh"))
        {
            Order = 2,
            Physics = physics,
            Materials = [new("cylinder") { Epsilon = epsilon }],
            Pml = new(1),
        };
}
