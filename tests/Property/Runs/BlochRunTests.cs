using System.Numerics;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Tests.Property.Core;

namespace KiteVerify.Tests.Property.Runs;

public sealed class BlochRunTests : IDisposable
{
    private readonly ManagedBackend backend = new(1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.25, 0.1)]
    [InlineData(0.5, 0.5)]
    public void TwoTrianglesRingAtTheEmptyLatticesFrequencies(double k1, double k2)
    {
        Problem problem =
            Ringing(MeshShapes.Rectangle(1, 1, 1), new() { Vectors = [(1, 0), (0, 1)], K = (k1, k2) }, 1.05);
        double[] exact =
        [
            .. (from m in Enumerable.Range(-2, 5) from n in Enumerable.Range(-2, 5) select double.Hypot(k1 + m, k2 + n))
                .Where(frequency => frequency is > 0.1 and < 1.05).Distinct().Order(),
        ];
        Assert.Equal(2, problem.Mesh.CellCount);
        AssertRings(exact, problem with { Order = 8 }, 1e-7);
    }

    // cos 2πk = cos a cos b − (n + 1/n) sin a sin b / 2, with the phases a and b across the two layers.
    [Fact]
    public void ATwoLayerStackRingsAtItsBands()
    {
        Problem problem =
            Ringing(MeshShapes.Rectangle(1, 0.25, 0.25), new() { Vectors = [(1, 0), (0, 0.25)], K = (0.3, 0) }, 0.9);
        static double Mismatch(double f) => double.CosPi(f) * double.CosPi(2 * f)
            - 1.25 * double.SinPi(f) * double.SinPi(2 * f) - double.CosPi(0.6);
        double[] exact =
        [
            .. from i in Enumerable.Range(10, 80)
               where Mismatch(i / 100.0) * Mismatch((i + 1) / 100.0) < 0
               select MathNet.Numerics.RootFinding.Brent.FindRoot(Mismatch, i / 100.0, (i + 1) / 100.0, 1e-13),
        ];
        Material layers = new("default") { Epsilon = MaterialValue.Varying((x, _) => x < 0.5 ? 1 : 4) };
        AssertRings(exact, problem with { Materials = [layers] }, 1e-7);
    }

    // A row of line currents radiates Hz = −(ω / 2 a k_y) exp(i k_x x + i k_y |y|) M below the first diffraction order.
    [Fact]
    public void ARowOfSourcesSendsAnObliqueWaveIntoTheLayer()
    {
        const double Period = 0.25, Frequency = 0.8, Along = 0.3;
        Func<double, double> pulse = Signals.GaussianPulse(Frequency, 3);
        Problem problem = new(MeshShapes.Rectangle(Period, 4, 0.25))
        {
            Periodic = new() { Vectors = [(Period, 0)], K = (Along * Period, 0) },
            Pml = new(1),
            Sources = [Current.AtPoint(0.1, 1.4, "Mz", Excitation.Uniform(pulse))],
            Probes = [new("far", 0.2, 2.6)],
            Monitors = new([Frequency]),
        };
        Transient run = Transient.Run(problem, new(35) { Step = 0.0025 }, backend);
        double across = Math.Sqrt(Frequency * Frequency - Along * Along);
        Complex spectrum = Enumerable.Range(0, 3500)
            .Aggregate(Complex.Zero, (sum, i) =>
                sum + Complex.FromPolarCoordinates(0.01 * pulse(0.01 * i), Math.Tau * Frequency * 0.01 * i));
        Complex exact = spectrum
            * Complex.FromPolarCoordinates(-Frequency / (2 * Period * across), Math.Tau * (0.1 * Along + 1.2 * across));
        Assert.InRange((run.Readings.Fourier("far", "Hz")[0] / exact - 1).Magnitude, 0, 3e-4);
        Assert.InRange(run.EnergyDrift, 0, 1e-11);
    }

    [Fact]
    public void AResumedRunHasTheSameBitsOnOtherThreadsAndLanes()
    {
        Model model =
            Model.Create(Ringing(MeshShapes.Rectangle(1, 1, 0.04), new() { Vectors = [(1, 0)], K = (0.3, 0) }, 1) with
            {
                Order = 3,
                Pml = new(0.2),
                Materials = [new("default") { Drude = [new(1, 0.1)] }],
            });
        using var threads = new ManagedBackend(3);
        SteppingOptions options = model.Stepping(new(1));
        using ITimeStepper unbroken = TimeSteppers.Create(model.Discretize(backend), backend, options);
        using ITimeStepper resumed =
            TimeSteppers.Create(model.Discretize(threads), threads, options with { Lanes = 2 });
        unbroken.Start(unbroken.SafeStep, Scenes.Initial);
        unbroken.Advance(20);
        resumed.Resume(unbroken.SafeStep, 20, unbroken.SaveCell);
        unbroken.Advance(20, wholeField: true);
        resumed.Advance(20, wholeField: true);
        Assert.Equal(Scenes.Coefficients(unbroken), Scenes.Coefficients(resumed));
        Assert.Equal(Scenes.Coefficients(unbroken.Imaginary!), Scenes.Coefficients(resumed.Imaginary!));
        Assert.Contains(Scenes.Coefficients(resumed.Imaginary!), value => Math.Abs(value) > 1e-3);
    }

    private static Problem Ringing(Mesh mesh, Periodic periodic, double highest) => new(mesh)
    {
        Periodic = periodic,
        Sources = [Current.AtPoint(0.13, 0.07, "Mz", Excitation.Uniform(Signals.GaussianPulse(0.6, 0.8)))],
        Probes = [new("probe", 0.71, 0.19)],
        RingDown = new(0.1, highest),
    };

    private void AssertRings(double[] exact, Problem problem, double tolerance)
    {
        Transient run = Transient.Run(problem, new(80), backend);
        Assert.NotEmpty(exact);
        Assert.Equal(
            exact, run.Readings.Resonances.Select(line => line.Frequency), (a, b) => Math.Abs(a / b - 1) < tolerance);
        Assert.InRange(run.EnergyDrift, 0, 1e-11);
    }
}
