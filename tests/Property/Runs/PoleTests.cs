using System.Numerics;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Review;
using KiteVerify.Tests.Property.Core;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Measuring;
using MathNet.Numerics;

namespace KiteVerify.Tests.Property.Runs;

public sealed class PoleTests : IDisposable
{
    private readonly ManagedBackend backend = new(1);

    public void Dispose() => backend.Dispose();

    // The poles are far above what an explicit step could follow.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UndampedPolesKeepTheStepAndLoseNothingIn100000Steps(bool onVector)
    {
        Mesh mesh = Scenes.RoughSquare(1, 0.5, seed: 1);
        Medium medium = With(onVector, new(1e5, 0, 0), new(30, 4, 0), new(2e6, 1e3, 0));
        using ITimeStepper plain = Stepper(WaveSystem.Uniform(mesh, Wall.Electric), 2);
        using ITimeStepper stepper = Stepper(WaveSystem.Uniform(mesh, Wall.Electric, medium), 2);
        Assert.Equal(plain.StableStep, stepper.StableStep, 1e-14);
        stepper.Start(stepper.SafeStep, Scenes.Initial);
        EnergyReading first = stepper.MeasureEnergy();
        stepper.Advance(100_000, wholeField: true);
        EnergyReading last = stepper.MeasureEnergy();
        Assert.Equal(1, last.Conserved / first.Conserved, 1e-9);
        Assert.Equal(0, last.Loss / first.Conserved, 1e-9);
    }

    // Metal fills a half plane, a film or everything, and runs into the layer on both sides.
    [Theory]
    [InlineData(true, -1, 0.5, 0)]
    [InlineData(true, 0.25, 0.5, 0.05)]
    [InlineData(true, -1, 3, 0)]
    [InlineData(false, -1, 0.5, 0)]
    [Trait("Speed", "Slow")]
    public void AMetalInTheLayerDoesNotGrowIn100000Steps(bool onVector, double low, double high, double damping)
    {
        var mesh = MeshShapes.Rectangle(1.5, 1, 0.25);
        var system = WaveSystem.Uniform(mesh, Wall.Electric);
        Medium metal = With(onVector, new Pole(Math.Tau * Math.Tau, 0, Math.Tau * damping));
        foreach (int cell in Enumerable.Range(0, mesh.CellCount))
        {
            system.Media[cell] = mesh.Centre(cell).Y > low && mesh.Centre(cell).Y < high ? metal : Medium.Vacuum;
        }

        using ITimeStepper stepper =
            Stepper(system.WithLayer(new BoxLayer(0.5, BoxSides.Left | BoxSides.Right, mesh.BoundingBox()), 1), 1);
        stepper.Start(
            stepper.SafeStep, at => new(0, 0, Math.Exp(-30 * Math.Pow((at - new Point(0.7, 0.6)).Length, 2))));
        double Later()
        {
            stepper.Advance(50_000, wholeField: true);
            return stepper.MeasureEnergy().Field;
        }

        double first = stepper.MeasureEnergy().Field, middle = Later();
        Assert.InRange(middle, 0, first);
        Assert.InRange(Later(), 0, Math.Min(first, 1.1 * middle));
    }

    // A steady wave in an endless Lorentz medium: any echo from the layer changes the ratio of two probes.
    [Theory]
    [InlineData("Hz")]
    [InlineData("Ez")]
    public void TheLayerMatchesADispersiveMedium(string name)
    {
        Physics physics = name == "Hz" ? Physics.Hz : Physics.Ez;
        Problem problem = new(MeshShapes.Rectangle(2, 0.25, 0.25))
        {
            Physics = physics,
            Materials = [new("default") { Lorentz = [new(1, 2, 0.1)], Drude = [new(0.4, 0.1)] }],
            Boundaries =
            [
                Devices.Mirrors(physics),
                new("left", "driven") { Value = Excitation.Uniform(Signals.GaussianPulse(0.8, 2)) },
            ],
            Pml = new(1.25) { Sides = ["right"] },
            Probes = [new("near", 0.1, 0.1), new("far", 0.6, 0.1)],
            Monitors = new([0.8]),
        };
        Readings readings = Transient.Run(problem, new(50) { Step = 0.004 }, backend).Readings;
        var epsilon = 1 + 4 / new Complex(4 - 0.64, -0.08) - 0.16 / new Complex(0.64, 0.08);
        var exact = Complex.Exp(new Complex(0, Math.Tau * 0.4) * Complex.Sqrt(epsilon));
        Assert.InRange(
            (readings.Fourier("far", name)[0] / readings.Fourier("near", name)[0] - exact).Magnitude, 0, 3e-4);
    }

    [Fact]
    public void APlaneWaveOnAConductorScattersAsMieSaysForHz()
    {
        double[] frequencies = [0.2, 0.25, 0.3];
        Problem problem = new(Embedded.Mesh("cylinder.msh"))
        {
            Order = 3,
            Boundaries = [new("rim", "pec")],
            Pml = new(1),
            PlaneWave = new(Signals.GaussianPulse(0.3, 1.8)) { Angle = 30 },
            Monitors = new(frequencies) { Flux = ["ring"], CorrectDispersion = true },
        };
        Transient run = Transient.Run(problem, new(35), backend);
        static double Slope(Func<double, double, double> bessel, int m, double k) =>
            bessel(m - 1, k) - bessel(m + 1, k);
        static double Width(double k) => 4 / k * Enumerable.Range(-12, 25).Sum(m => 1 / (1 + Math.Pow(
            Slope(SpecialFunctions.BesselY, m, k) / Slope(SpecialFunctions.BesselJ, m, k), 2)));
        Assert.All(frequencies.ZipExactly(run.Readings.CrossSection("ring")), pair =>
            Assert.Equal(1, pair.Second / Width(Math.Tau * pair.First), 3e-4));
        Assert.InRange(run.EnergyDrift, 0, 1e-11);
    }

    [Fact]
    public void TheSkinDepthAndAResonanceInTheBandMustBeResolved()
    {
        IReadOnlyList<string> Warnings(Material material) => Advice.ForRun(
            new Problem(Embedded.Mesh("cylinder.msh"))
            {
                Materials = [material],
                Pml = new(1),
                PlaneWave = new(Signals.GaussianPulse(0.3, 2)),
                Monitors = new([0.2, 0.3, 0.4]),
            },
            new(50));
        Assert.Empty(Warnings(new("cylinder") { Drude = [new(0.6, 0.01)] }));
        Assert.Contains(
            "too coarse", Warnings(new("cylinder") { Drude = [new(8, 0.01)] }).Single(), StringComparison.Ordinal);
        Assert.Contains(
            "At 0.3 ", Warnings(new("cylinder") { Lorentz = [new(2, 0.3, 0.001)] }).Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void WhatMakesNoSenseIsRefusedByName()
    {
        Problem Of(Material material) => new(MeshShapes.Rectangle(1, 1, 0.5)) { Materials = [material] };
        void Refused(string words, Action action) =>
            Assert.Contains(words, Assert.Throws<InputException>(action).Message, StringComparison.Ordinal);
        Problem metal = Of(new("default") { Drude = [new(1, 0)] });
        Refused("gain", () => Transient.Run(Of(new("default") { Drude = [new(1, -0.1)] }), new(1), backend));
        Refused("gain", () => Transient.Run(Of(new("default") { Lorentz = [new(-1, 1, 0.1)] }), new(1), backend));
        Refused("no meaning in time", () => Transient.Run(Of(new("default") { LossTangent = 0.01 }), new(1), backend));
        Refused("drude in region", () => Spectrum.Lowest(metal, 2, backend));
        Refused("drude in region", () => Transient.Run(metal, new(1) { Order = 4 }, backend));
        Refused(
            "drude is no material", () => Transient.Run(metal with { Physics = Physics.Acoustics }, new(1), backend));
    }

    private static Medium With(bool onVector, params Pole[] poles) => onVector
        ? Medium.Vacuum with { ElectricDispersion = new(poles) }
        : Medium.Vacuum with { MagneticDispersion = new(poles) };

    private ITimeStepper Stepper(WaveSystem system, int order) =>
        TimeSteppers.Create(new Discretization(system, Elements.Standard(system.Mesh.Shape, order)), backend, new());
}
