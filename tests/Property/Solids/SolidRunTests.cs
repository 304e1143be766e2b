using System.Numerics;
using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Cases;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Solids;

/// <summary>Runs on tetrahedra against closed forms.</summary>
public sealed class SolidRunTests : IDisposable
{
    private const double Speed = 299_792_458, Impedance = 376.730_313_412;

    // With pec above and below, they carry a plane wave along y, which the absorbing ends take whole.
    private static readonly Boundary[] Plates =
        [new("left", "pmc"), new("right", "pmc"), new("front", "absorbing"), new("back", "absorbing")];

    private readonly ManagedBackend backend = new(1);

    public void Dispose() => backend.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void TheExampleMatchesThePlanarClosedForm()
    {
        CaseFile input = CaseFile.Read(Repository.PathOf("examples/waveguide-3d.toml"));
        var exact = new WaveguideField(WaveguideField.Pulse);
        Transient run = Transient.Run(input.Problem, input.Time with { End = 2.7 }, backend);
        Assert.Empty(run.Warnings);
        Assert.All(
            run.Times.ZipExactly(run.Signal("centre", "Ez"))
                .Where((_, row) => row % 10 == 0 || row == run.Times.Count - 1),
            row => Assert.Equal(exact.Ez(new(0.5, 1), row.First), row.Second, 1e-4));
    }

    // The mesh is in mm. A sheet of 1 A/m sends E = −Z/2 each way, and so do the other drives.
    [Theory]
    [InlineData("surface", "Jz", 1)]
    [InlineData("surface", "Mx", Impedance)]
    [InlineData("wall", "Ez", -Impedance / 2)]
    [InlineData("wall", "Hx", -0.5)]
    public void EachDriveSendsItsPlaneWave(string support, string component, double amplitude)
    {
        const double Unit = 1e-3 / Speed;
        Func<double, double> pulse = Signals.GaussianPulse(0, 0.4 * Unit);
        var value = Excitation.Separable((_, _, _) => amplitude, pulse);
        var driven =
            new Boundary("front", "driven") { Components = new Dictionary<string, Excitation> { [component] = value } };
        var problem = new Problem(Bricks.Guide)
        {
            Units = Units.SI("mm"),
            Boundaries = support == "wall" ? [.. Plates, driven] : Plates,
            Sources = support == "wall" ? [] : [Current.OnCurve("a", component, value)],
            Probes = [new("p", 0.1, 1.3, 0.17)],
        };
        Transient run = Transient.Run(problem, new(6 * Unit), backend);
        double delay = (support == "wall" ? 1.3 : 0.8) * Unit;
        foreach (var (time, e, h) in run.Times.ZipExactly(run.Signal("p", "Ez"), run.Signal("p", "Hx")))
        {
            Assert.Equal(-pulse(time - delay) / 2, e / Impedance, 2e-4);
            Assert.Equal(-pulse(time - delay) / 2, h, 2e-4);
        }
    }

    [Theory]
    [InlineData("pec", -1)]
    [InlineData("pmc", 1)]
    public void ASheetReturnsAllOfAWave(string type, int sign)
    {
        Func<double, double> pulse = Signals.GaussianPulse(0, 0.4);
        var problem = new Problem(Bricks.Guide)
        {
            Order = 2,
            Boundaries = [.. Plates, new("c", type)],
            Sources = [Current.OnCurve("a", "Jz", Excitation.Uniform(t => -2 * pulse(t)))],
            Probes = [new("before", 0.1, 0.6, 0.17), new("behind", 0.1, 1.1, 0.17)],
        };
        Transient run = Transient.Run(problem, new(4), backend);
        Assert.All(run.Signal("behind", "Ez"), value => Assert.Equal(0, value));
        Assert.All(
            run.Times.ZipExactly(run.Signal("before", "Ez")),
            row => Assert.Equal(pulse(row.First - 0.1) + sign * pulse(row.First - 0.9), row.Second, 1e-2));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void TheFluxPastALossySlabIsAirysAndBalances()
    {
        const double Width = 0.5, Unit = 1e-3 / Speed, Area = 0.25e-3 * 0.25e-3;
        double[] frequencies = [0.3, 0.6];
        Mesh mesh = Bricks.Guide.WithSurface("skin", at => Math.Abs(at.Y - 1.25) < 0.25 + 1e-9
            && Math.Max(
                Math.Abs(at.Y - 1.25) / 2, Math.Max(Math.Abs(at.X - 0.125), Math.Abs(at.Z - 0.125))) > 0.125 - 1e-9);
        var problem = new Problem(mesh)
        {
            Units = Units.SI("mm"),
            Materials =
                [new("slab") { Epsilon = MaterialValue.Tensor(3, 0.5, 0, 4, 0, 2), Sigma = 1 / (Impedance * 1e-3) }],
            Boundaries = Plates,
            Sources = [Current.OnCurve("a", "Jz", Excitation.Uniform(Signals.GaussianPulse(0, Width * Unit)))],
            Monitors = new([.. frequencies.Select(f => f / Unit)]) { Flux = ["front", "b", "d", "back", "skin"] },
        };
        Transient run = Transient.Run(problem, new(40 * Unit) { Decay = 1e-11 }, backend);
        Assert.InRange(run.Times[^1], 5 * Unit, 20 * Unit);
        foreach (var (row, frequency) in frequencies.Index())
        {
            double omega = Math.Tau * frequency;
            double sheet = Math.Sqrt(Math.PI) * Width * Unit * Math.Exp(-Math.Pow(omega * Width / 2, 2));
            double incident = 2 * Area * Impedance * sheet * sheet / 4;
            Complex n = Complex.Sqrt(new(2, 1 / omega)), phase = n * omega * 0.5;
            Complex t = 1 / (Complex.Cos(phase) - Complex.ImaginaryOne * (n + 1 / n) / 2 * Complex.Sin(phase));
            Complex r = Complex.ImaginaryOne * (n - 1 / n) / 2 * Complex.Sin(phase) * t;
            var (passed, returned) = (Math.Pow(t.Magnitude, 2), Math.Pow(r.Magnitude, 2));
            double Share(string surface) => run.Readings.Flux(surface)[row] / incident;
            Assert.Equal(passed, Share("d"), 5e-4);
            Assert.Equal(passed, Share("back"), 5e-4);
            Assert.Equal(1 - returned, Share("b"), 5e-4);
            Assert.Equal(passed + returned - 1, Share("skin"), 5e-4);
            Assert.Equal(Math.Pow((1 + r * Complex.FromPolarCoordinates(1, omega)).Magnitude, 2), Share("front"), 1e-3);
        }
    }

    // A moment p in A m leaves the mode E = sin(πx/a) sin(πy/b) with the amplitude 4 E(source) |p(ω)| / (ε₀ V).
    [Fact]
    public void ADipoleInAmpereMetresRingsABoxInHertz()
    {
        const double A = 0.03, B = 0.04, Height = 0.01, Width = 5e-11, Sigma = 2e-3, Epsilon = 1 / (Impedance * Speed);
        double frequency = Speed / 2 * double.Hypot(1 / A, 1 / B), rate = Sigma / (2 * Epsilon);
        var problem = new Problem(MeshShapes.Box(3, 4, 1, 2))
        {
            Units = Units.SI("cm"),
            Materials = [new("default") { Sigma = Sigma }],
            Sources = [Current.AtPoint(
                1.1, 1.7, 0.4, "Jz", Excitation.Uniform(t => 1e-3 * Signals.GaussianPulse(frequency, Width)(t)))],
            Probes = [new("p", 2, 2.9, 0.7)],
            RingDown = new(5e9, 7e9) { Start = 10 * Width },
        };
        Transient run = Transient.Run(problem, new(3e-9), backend);
        Resonance line = Assert.Single(run.Readings.Resonances);
        Assert.Equal(1, line.Frequency / frequency, 5e-5);
        Assert.Equal(1, line.Q / (Math.PI * frequency / rate), 2e-3);
        static double Mode(double x, double y) => double.SinPi(x / 3) * double.SinPi(y / 4);
        double moment =
            1e-3 * Math.Sqrt(Math.PI) * Width / 2 * (1 - Math.Exp(-Math.Pow(Math.Tau * frequency * Width, 2)));
        double amplitude =
            4 * Mode(1.1, 1.7) * Mode(2, 2.9) * moment / (Epsilon * A * B * Height) * Math.Exp(-5 * Width * rate);
        Assert.Equal(1, line.Amplitude / amplitude, 5e-3);
    }

    [Fact]
    public void AVolumeCurrentChargesTheFieldAndEnergiesAreInJoules()
    {
        const double Epsilon = 1 / (Impedance * Speed), End = 1e-12;
        var problem = new Problem(MeshShapes.Box(1, 2, 3, 3))
        {
            Order = 2,
            Units = Units.SI("mm"),
            Boundaries = [new("default", "pmc")],
            Initial = [new("Ey", (_, _, z) => 5)],
            Sources = [Current.InRegion("default", "Jy", Excitation.General((_, _, _, _) => 20))],
            Probes = [new("p", 0.3, 0.8, 2)],
        };
        Transient run = Transient.Run(problem, new(End), backend);
        Assert.Equal(1, run.InitialEnergy / (Epsilon * 25 / 2 * 6e-9), 1e-9);
        Assert.Equal(5 - 20 * End / Epsilon, run.Signal("p", "Ey")[^1], 1e-9);
    }

    [Fact]
    public void ASurfaceIsOrientedByItsShapeAndRefusedIfItBranches()
    {
        static double Radius(Point at) => Math.Max(Math.Abs(at.X - 1.5), Math.Abs(at.Y - 1.5));
        static bool Is(double value, double wanted) => Math.Abs(value - wanted) < 1e-9;
        Mesh mesh = MeshShapes.Box(3, 3, 3, 1)
            .WithSurface("cube", at => Is(Math.Max(Radius(at), Math.Abs(at.Z - 1.5)), 0.5))
            .WithSurface("tube", at => Is(Radius(at), 0.5))
            .WithSurface("floor", at => Is(at.Z, 1))
            .WithSurface("cross", at => Is(at.Z, 1) || Is(at.X, 1));

        // The flux of the field x − centre.
        (string, double, string)[] expected =
            [("cube", 3, "outward"), ("tube", 6, "outward"), ("floor", -4.5, "+z"), ("left", 13.5, "out of the mesh")];
        foreach (var (name, flux, direction) in expected)
        {
            var surface = OrientedSurface.Of(mesh, name, default);
            List<CurvePoint> points = surface.Points(mesh, 2);
            Assert.Equal(direction, surface.Direction);
            Assert.Equal(
                flux, points.Sum(point => point.Element.Dot(point.Position - new Point(1.5, 1.5, 1.5))), 1e-12);
            Assert.All(points, point =>
                Assert.InRange((mesh.Map(point.Places[^1]).Position - point.Position).Length, 0, 1e-14));
        }

        Assert.Contains(
            "branches", Assert.Throws<InputException>(() => OrientedSurface.Of(mesh, "cross", default)).Message);
    }
}
