using System.Numerics;
using System.Text.Json;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using KiteVerify.Verification.Measuring;
using MathNet.Numerics;

namespace KiteVerify.Tests.Property.Runs;

/// <summary>Resonances and steady states, beyond what the suite's claims hold.</summary>
public sealed class FrequencyDomainTests : IDisposable
{
    private readonly ManagedBackend backend = new(1);
    private readonly ScratchFolder scratch = new();

    private static Problem Strip => new(MeshFile.Read(Repository.PathOf("examples/meshes/slab.msh")))
    {
        Order = 5,
        Physics = Physics.Ez,
        Materials = [new("slab") { Epsilon = 4 }],
        Pml = new(1) { Sides = ["left", "right"] },
        Periodic = new() { Vectors = [(0, 0.2)] },
    };

    public void Dispose()
    {
        backend.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData("ring", 1e-8, 1e-5)]
    [InlineData("coated", 1e-8, 1e-5)]
    [InlineData("holey", 1e-6, 4e-5)]
    [Trait("Speed", "Slow")]
    public void DevicesMeetTheirReferences(string device, double ofFrequency, double ofQ)
    {
        CaseFile input = CaseFile.Read(Repository.PathOf($"tests/reference/cases/{device}-modes.toml"));
        var (count, near) = EigenKeys.ReadResonances(input.Root)!.Value;
        var modes = ResonantModes.Nearest(input.Problem, count, near, backend);
        JsonElement exact = JsonElement.Parse(File.ReadAllText(Repository.PathOf("tests/reference/devices.json")))
            .GetProperty(device);
        foreach (var (frequency, q) in exact.GetProperty("frequencies").EnumerateArray()
            .ZipExactly(exact.GetProperty("q").EnumerateArray()))
        {
            int mode = modes.Frequencies.Index().MinBy(found => Math.Abs(found.Item - frequency.GetDouble())).Index;
            Assert.Equal(1, modes.Frequencies[mode] / frequency.GetDouble(), ofFrequency);
            Assert.Equal(1, modes.Q[mode] / q.GetDouble(), ofQ);
        }

        Assert.Empty(modes.Warnings);
    }

    [Theory]
    [InlineData("Hz")]
    [InlineData("Ez")]
    public void PolesAndALossTangentGiveTheRootsOfTheirDispersion(string polarization)
    {
        Physics physics = polarization == "Hz" ? Physics.Hz : Physics.Ez;
        Problem problem = new(MeshShapes.Rectangle(1, 0.25, 0.25))
        {
            Order = 6,
            Physics = physics,
            Materials = [new(
                "default") { Epsilon = 2, LossTangent = 0.01, Drude = [new(0.4, 0.05)], Lorentz = [new(0.5, 3, 6)] }],
            Boundaries = [new("default", physics == Physics.Hz ? "pec" : "pmc")],
        };
        static Complex Epsilon(Complex f) =>
            new Complex(2, 0.02) - 0.16 / (f * (f + new Complex(0, 0.05))) + 4.5 / (9 - f * (f + new Complex(0, 6)));
        var modes = ResonantModes.Nearest(problem, 2, 0.55, backend);
        for (int m = 1; m <= 2; m++)
        {
            AssertMode(Root(f => f * f * Epsilon(f) - m * m / 4.0, 0.35 * m), modes, m - 1, 1e-8);
        }

        // Each cause's share is a rate of loss over the energy, and together they make the decay.
        var account = modes.Found[0].Account;
        double lost = CellMethod.Harmonic.PowerAccount.Causes.Sum(cause => account.Loss(cause));
        Assert.Equal(1, lost / account.Energy() / (-2 * modes.Found[0].Omega.Imaginary), 1e-9);
        Assert.Equal(["loss_tangent", "dispersion"], modes.LossShares(0).Keys);
    }

    [Fact]
    public void ModesFarAboveTheTargetAreFoundWithAllTheirCopies()
    {
        var modes = ResonantModes.Nearest(new(MeshShapes.Rectangle(1, 1, 0.5)) { Order = 6 }, 7, 0.2, backend);
        double[] exact = [.. new[] { 1, 1, 2, 4, 4, 5, 5 }.Select(square => Math.Sqrt(square) / 2)];
        Assert.Equal(exact, modes.Frequencies, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(exact.Select(_ => double.PositiveInfinity), modes.Q);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Speed", "Slow")]
    public void OnALatticeTheLayersModesAreLeftOut(bool petsc)
    {
        // Just above the light line at 0.5, where the layer's modes crowd. The nearest true one is guided.
        using Backend other = petsc ? new PetscBackend() : new ManagedBackend(1);
        Problem problem = Strip with { Order = 4, Periodic = Strip.Periodic! with { K = (0.1, 0) } };
        var modes = ResonantModes.Nearest(problem, 1, 0.49, other);
        Complex Mismatch(Complex f) => Complex.Sqrt(4 * f * f - 0.25) is var q
            ? q * Complex.Tan(Math.PI * q / 2) - Complex.Sqrt(0.25 - f * f)
            : 0;
        Assert.Equal(Root(Mismatch, 0.33).Real, modes.Frequencies[0], 1e-7);
        Assert.InRange(modes.LayerModes, 1, 60);
    }

    [Fact]
    public void AnObliqueWaveOnALatticeFollowsAiry()
    {
        double[] frequencies = [0.6, 0.9];
        var state = SteadyState.Solve(
            Strip with
            {
                PlaneWave = new(_ =>
                1)
                { Angle = 40 },
                Monitors = new(frequencies) { Flux = ["front"] }
            }, backend);
        double outside = double.CosPi(2.0 / 9), inside = Math.Sqrt(3 + outside * outside);
        double Reflection(double f) =>
            1 - 1 / (1 + Math.Pow((inside / outside - outside / inside) / 2 * double.SinPi(f * inside), 2));
        Assert.Equal(
            frequencies.Select(f => 0.1 * outside * (1 - Reflection(f))), state.Readings.Flux("front"), (a, b) =>
                Math.Abs(a - b) < 1e-7);
    }

    [Theory]
    [InlineData("Hz")]
    [InlineData("Ez")]
    public void AMetalCylinderScattersAsMieSays(string polarization)
    {
        SteadyState state = Solve($$"""
            geometry = { from = [-2, -2], to = [2, 2], h = 1 }
            shapes = [{ type = "disk", hole = "metal", radius = 1, h = 0.5 }]
            method = { polarization = "{{polarization}}", order = 5 }
            pml = { thickness = 2 }
            plane_wave = { angle = 20 }
            monitors = { frequencies = [0.25] }
            """);
        const double K = Math.PI / 2;
        Complex Wall(Func<double, Complex, Complex> bessel, int m) =>
            polarization == "Ez" ? bessel(m, K) : m / K * bessel(m, K) - bessel(m + 1, K);
        double width = 4 / K * Enumerable.Range(0, 15)
            .Sum(m => (m == 0 ? 1 : 2) * Math.Pow(
                (Wall(SpecialFunctions.BesselJ, m) / Wall(SpecialFunctions.HankelH1, m)).Magnitude, 2));
        Assert.Equal(1, 2 * state.Radiated[0] / width, 1e-5);
        Assert.Empty(state.Warnings);
    }

    [Fact]
    public void ASourceIsStretchedWithTheLayerAndKeepsItsStatedAmplitude()
    {
        SteadyState state = Solve("""
            geometry = { from = [-0.5, -0.5], to = [0.5, 0.5], h = 0.5 }
            method = { polarization = "Ez", order = 5 }
            boundaries = { default = "pmc" }
            pml = { thickness = 1, sides = ["left", "right"] }
            sources = [{ region = "default", Jz = 3, signal = "sin(t)" }]
            probes = [{ name = "p", at = [0.3, 0.1] }]
            monitors = { frequencies = [0.4] }
            """);

        // A uniform current gives −iω Ez = −Jz. The strip's first cut-off, where the system is singular, is at 0.5.
        Assert.Equal(0, (state.Readings.Fourier("p", "Ez")[0] - new Complex(0, -3 / (0.8 * Math.PI))).Magnitude, 1e-9);
    }

    [Fact]
    public void ALosslessResonanceIsExplained()
    {
        Problem problem = new(MeshShapes.Rectangle(1, 0.5, 0.5))
        {
            Sources = [Current.AtPoint(0.1, 0.2, "Mz", Excitation.Uniform(_ => 1))],
            Monitors = new([0.4, 0.5]),
        };
        Assert.StartsWith(
            "0.5 lies within", Assert.Single(SteadyState.Solve(problem, backend).Warnings), StringComparison.Ordinal);
        Assert.Empty(SteadyState.Solve(problem with { Monitors = new([0.4]) }, backend).Warnings);
        Assert.Contains(
            "no steady amplitude",
            Assert.Throws<InputException>(() => SteadyState.Solve(
                problem with
                {
                    Sources =
                    [Current.InRegion("default", "Mz", Excitation.General((x, _, t) => x - t))]
                }, backend)).Message,
            StringComparison.Ordinal);
    }

    private static Complex Root(Func<Complex, Complex> function, Complex near)
    {
        for (int step = 0; step < 40; step++)
        {
            near -= function(near) * 1e-7 / (function(near + 1e-7) - function(near));
        }

        return near;
    }

    private static void AssertMode(Complex frequency, ResonantModes modes, int mode, double tolerance)
    {
        Assert.Equal(1, modes.Frequencies[mode] / frequency.Real, tolerance);
        Assert.Equal(1, modes.Q[mode] / (frequency.Real / (-2 * frequency.Imaginary)), tolerance);
    }

    private SteadyState Solve(string text)
    {
        File.WriteAllText(scratch.PathOf("case.toml"), text);
        return SteadyState.Solve(CaseFile.Read(scratch.PathOf("case.toml")).Problem, backend);
    }
}
