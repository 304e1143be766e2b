using System.Numerics;
using KiteVerify.Backends.Managed;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Transients;
using static KiteVerify.Tests.Property.Monitoring.Samples;
using static KiteVerify.Tests.Property.Runs.UnitsTests;

namespace KiteVerify.Tests.Property.Monitoring;

public class MonitorTests
{
    private static readonly PulseSpectrum Pulse = new(1, 0.5);

    // A plane wave in a strip 0.25 mm wide, whose intensity is the scalar's square times an impedance or over it.
    [Theory]
    [InlineData("Hz", "pec", "Ey", 1)]
    [InlineData("Ez", "pmc", "Hy", -1)]
    public void TransformsAndFluxAreInSIUnits(string name, string wall, string transverse, int sign)
    {
        double speed = 1 / Math.Sqrt(Epsilon0 * Mu0), time = Millimetre / speed,
            ratio = Math.Pow(Mu0 / Epsilon0, sign / 2.0);
        var pulse = new PulseSpectrum(1 / time, 0.5 * time);
        Problem problem =
            Guide(pulse.Signal) with { Physics = Named(name), Units = Units.SI("mm"), Monitors = new([0.8 / time]) { Flux = ["right"] } };
        problem = problem with { Boundaries = [.. problem.Boundaries, new("default", wall)] };
        Readings readings = Run(problem, new(5.5 * time) { Step = 1e-3 * time }).Readings;
        Complex exact = pulse.At(0.8 / time, lag: 0.3 * time);
        Assert.InRange((readings.Fourier("a", name)[0] / exact - 1).Magnitude, 0, 1e-4);
        Assert.InRange((readings.Fourier("a", transverse)[0] / (sign * ratio * exact) - 1).Magnitude, 0, 1e-4);
        Assert.Equal(
            1, readings.Flux("right")[0] / (2 * ratio * Math.Pow(exact.Magnitude, 2) * 0.25 * Millimetre), 1e-4);
    }

    // A line current I radiates ω |I|² / 4.
    [Theory]
    [InlineData("Ez", "Jz", Spaces.Standard)]
    [InlineData("acoustics", "q", Spaces.Swapped)]
    public void ALineSourceRadiatesThroughACircle(string name, string component, Spaces spaces)
    {
        var pulse = new PulseSpectrum(0.35, 1.8);
        Problem problem = new(Cylinder)
        {
            Order = 2,
            Physics = Named(name),
            Spaces = spaces,
            Pml = new(1),
            Sources = [Current.AtPoint(0.1, 0.2, component, Excitation.Uniform(pulse.Signal))],
            Monitors = new([0.3]) { Flux = ["ring"] },
        };
        Assert.Equal(1, Run(problem, new(24)).Readings.Flux("ring")[0]
            / (2 * Math.Tau * 0.3 / 4 * Math.Pow(pulse.At(0.3).Magnitude, 2)), 5e-3);
    }

    // The second pulse is far above the monitor's frequency. At some of these carriers a cadence blind
    // to it would fold it down.
    [Fact]
    public void ASourceAboveTheFrequenciesLeavesNoAlias()
    {
        foreach (double carrier in Enumerable.Range(4, 12).Select(index => 0.5 * index))
        {
            Func<double, double> high = Signals.GaussianPulse(carrier + 2, 1);
            Problem problem = Guide(t => Pulse.Signal(t) + high(t)) with { Order = 3, Monitors = new([0.6]) };
            Complex measured = Run(problem, new(40) { Decay = 1e-10 }).Readings.Fourier("a", "Hz")[0];
            Assert.InRange((measured / Pulse.At(0.6, lag: 0.3) - 1).Magnitude, 0, 2e-3);
        }
    }

    [Fact]
    public void SmoothSourcesAreSampledRarelyAndOthersAtEveryStep()
    {
        Problem smooth = Guide(Pulse.Signal) with { Monitors = new([1.0]) };
        Assert.InRange(Cadence(smooth), 50, 250);
        Assert.InRange(Cadence(smooth with { Boundaries = Guide(Signals.RampedSine(1, 5)).Boundaries }), 20, 250);
        Assert.Equal(1, Cadence(smooth with { Boundaries = Guide(t => Math.Sin(Math.Tau * t)).Boundaries }));
        Assert.Equal(1, Cadence(smooth with { Initial = [new("Hz", (x, _) => x)] }));
        Assert.Equal(
            1, Cadence(
                smooth with { Sources = [Current.InRegion("default", "Mz", Excitation.General((x, _, t) => Pulse.Signal(t - x)))] }));

        static long Cadence(Problem problem)
        {
            using var backend = new ManagedBackend(1);
            using var run = new Simulation(Model.Create(problem), new(30) { Step = 1e-3 }, backend);
            return new MonitorPlan(run).Fourier!.Cadence;
        }
    }

    [Fact]
    public void TheEnergyOfAConductorDecaysAtItsRateUntilTheRunStops()
    {
        Transient run = Run(Box with { Materials = [new("default") { Sigma = 0.2 }] }, new(1e9) { Decay = 1e-3 });
        Assert.Equal(Math.Log(1e3) / 0.2, run.Times[^1], 1.0);
        Assert.Equal(run.Times[^1], run.Steps * run.Step, 1e-9);
        Assert.InRange(run.FinalEnergy / run.InitialEnergy, 0.8e-3, 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARunDoesNotStopInThePauseBetweenTwoPulses(bool general)
    {
        double Twice(double t) => Pulse.Signal(t) + 0.01 * Pulse.Signal(t - 12);
        Excitation value = general ? Excitation.General((_, _, t) => Twice(t)) : Excitation.Uniform(Twice);
        Problem problem = Guide(Twice) with
        {
            Order = 3,
            Boundaries = [new("left", "driven") { Value = value }, new("right", "absorbing")],
        };
        Assert.InRange(Run(problem, new(100) { Decay = 1e-6 }).Times[^1], 16, 18);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void AClosedCavityRingsAtItsEigenvaluesWithoutDecay(int timeOrder)
    {
        using var backend = new ManagedBackend(1);
        double speed = 1 / Math.Sqrt(Epsilon0 * Mu0), unit = speed / Millimetre;
        Problem problem = Box with
        {
            Units = Units.SI("mm"),
            Initial = [new("Hz", (x, _) => 3 * Math.Cos(Math.PI * x) + Math.Cos(Math.Tau * x))],
            RingDown = new(0, 1.2 * unit),
        };
        IReadOnlyList<Resonance> found = Run(problem, new(20 / unit) { Order = timeOrder }).Readings.Resonances;
        Assert.Equal(
            Spectrum.Lowest(problem, 3, backend).Frequencies.Skip(1), found.Select(line => line.Frequency), (a, b) =>
                Math.Abs(a / b - 1) < 1e-7);
        Assert.All(found, line =>
            Assert.True(double.IsPositiveInfinity(line.Q) && line.LeastQ > 1e6, $"Q = {line.Q} > {line.LeastQ}"));
        Assert.Equal(3 * Math.Cos(Math.PI * 0.2), found[0].Amplitude, 1e-2);
    }

    // In surroundings of index 1.5, with a conducting cylinder, in SI.
    [Theory]
    [InlineData("Ez")]
    [InlineData("Hz")]
    public void ALossyCylinderInAMediumScattersAsMieSays(string name)
    {
        double unit = 1 / Math.Sqrt(Epsilon0 * Mu0) / Millimetre, frequency = 0.2 * unit;
        Problem problem = new(Cylinder)
        {
            Order = 2,
            Physics = Named(name),
            Units = Units.SI("mm"),
            Materials =
                [new("default") { Epsilon = 2.25 },
                    new("cylinder") { Epsilon = 2.25 * 2, Sigma = 2.25 * Math.Tau * frequency * Epsilon0 }],
            Pml = new(1),
            PlaneWave = new(Signals.GaussianPulse(frequency, 3 / unit)) { Angle = -110 },
            Monitors = new([frequency]) { Flux = ["ring"], CorrectDispersion = true },
        };
        double exact = new DielectricCylinder(new(2, 1), problem.Physics).ScatteringWidth(0.2 * 1.5) * Millimetre;
        Assert.Equal(1, Run(problem, new(45 / unit)).Readings.CrossSection("ring")[0] / exact, 2e-3);
    }

    // Metal is a wall for Ez, and a conductor for Hz. The widths are (4/k) Σ |Jₘ/Hₘ|² and (4/k) Σ
    // |Jₘ′/Hₘ′|², from SciPy 1.10.
    [Theory]
    [InlineData("Ez")]
    [InlineData("Hz")]
    public void AMetalCylinderScattersAsMieSays(string name)
    {
        Problem problem = new(Cylinder)
        {
            Order = 2,
            Physics = Named(name),
            Materials = name == "Hz" ? [new("cylinder") { Sigma = 1e9 }] : [],
            Boundaries = name == "Ez" ? [new("rim", "pec")] : [],
            Pml = new(1),
            PlaneWave = new(Signals.GaussianPulse(0.3, 3)) { Angle = 200 },
            Monitors = new([0.3]) { Flux = ["ring"], CorrectDispersion = true },
        };
        double exact = name == "Ez" ? 5.27445779 : 2.66946434;
        Assert.Equal(1, Run(problem, new(40)).Readings.CrossSection("ring")[0] / exact, 2e-3);
    }

    // A slab with ε = μ reflects nothing, and delays the wave by (n − 1) d.
    [Fact]
    public void APlaneWaveRunsBetweenMirrorsAndMeetsAMagneticSlab()
    {
        Problem problem = new(Strip)
        {
            Order = 3,
            Materials = [new("slab") { Epsilon = 1.5, Mu = 1.5 }],
            Pml = new(1) { Sides = ["left", "right"] },
            PlaneWave = new(new PulseSpectrum(1, 1).Signal),
            Probes = [new("before", 1.3, 0.1), new("behind", 2.2, 0.1)],
            Monitors = new([1.0]),
        };
        Readings readings = Run(problem, new(12)).Readings;
        Complex Wave(double lag) => new PulseSpectrum(1, 1).At(1, lag);
        Assert.InRange(readings.Fourier("before", "Hz")[0].Magnitude, 0, 2e-3);
        Assert.InRange((readings.Fourier("behind", "Hz")[0] - (Wave(0.85) - Wave(0.6))).Magnitude, 0, 2e-3);
    }

    [Fact]
    public void SamplingAllocatesNothing()
    {
        using var backend = new ManagedBackend(1);
        using var run =
            new Simulation(Model.Create(Box with { Monitors = new([1, 2]) { Flux = ["top"] } }), new(10), backend);
        FourierObserver observer = new MonitorPlan(run).Attach(new(50)).Fourier!;
        run.Start();
        long before = GC.GetAllocatedBytesForCurrentThread();
        observer.Sample(run);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static Problem Box =>
        new(MeshShapes.Rectangle(1, 0.25, 0.25))
        {
            Initial = [new("Hz", (x, _) => Math.Cos(Math.PI * x))],
            Probes = [new("a", 0.2, 0.1)],
        };

    private static Problem Guide(Func<double, double> signal) => new(MeshShapes.Rectangle(0.5, 0.25, 0.25))
    {
        Order = 5,
        Boundaries = [new("left", "driven") { Value = Excitation.Uniform(signal) }, new("right", "absorbing")],
        Probes = [new("a", 0.3, 0.1)],
    };
}
