using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Cases;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Tests.Property.Runs;

/// <summary>A closed form for every dimensional output, with the constants of CODATA 2022.</summary>
public sealed class UnitsTests : IDisposable
{
    internal const double Epsilon0 = 8.8541878188e-12;
    internal const double Mu0 = 1.25663706127e-6;
    internal const double Millimetre = 1e-3;

    private readonly ManagedBackend backend = new(1);

    private static Problem Box =>
        new(MeshShapes.Rectangle(20, 10, 5)) { Order = 6, Units = Units.SI("mm"), Probes = [new("a", 3, 4)] };

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData("microwave-cavity", 299_792_458, 22.86, 10.16, Millimetre)]
    [InlineData("room", 343, 5, 4, 1)]
    public void FrequenciesAreInHertzAndEigenvaluesPerSquaredMeshUnit(
        string example, double speed, double width, double height, double metres)
    {
        Spectrum spectrum =
            Spectrum.Lowest(CaseFile.Read(Repository.PathOf($"examples/{example}.toml")).Problem, 5, backend);
        double[] exact = Problems.Exact.BoxSpectrum.Lowest(5, Problems.Exact.ScalarWall.Neumann, width, height);
        for (int mode = 1; mode < exact.Length; mode++)
        {
            Assert.Equal(1, spectrum.Eigenvalues[mode] / exact[mode], 1e-10);
            Assert.Equal(1, spectrum.Frequencies[mode] / (speed * Math.Sqrt(exact[mode]) / metres / Math.Tau), 1e-10);
        }
    }

    // The scalar s = cos(kx) cos(ky) cos(ωt) in a medium with inertia a for s and b for the vector: b
    // v′ = turn × grad s.
    [Theory]
    [InlineData("Hz", "pec", 3 * Mu0, 2 * Epsilon0, 0, 1, -1, 0)]
    [InlineData("Ez", "pmc", 2 * Epsilon0, 3 * Mu0, 0, -1, 1, 0)]
    [InlineData("acoustics", "hard", 1 / (1000 * 1500.0 * 1500), 1000, -1, 0, 0, -1)]
    public void AModeHasItsFieldsEnergyAndPeriod(
        string name, string wall, double a, double b, double xx, double xy, double yx, double yy)
    {
        Physics physics = Physics.All.Single(known => known.Name == name);
        double kx = Math.PI / 20, ky = Math.PI / 10,
            omega = double.Hypot(kx, ky) / Millimetre / Math.Sqrt(a * b), end = 1 / omega;
        Problem problem = Box with
        {
            Physics = physics,
            Materials =
                [physics == Physics.Acoustics
                    ? new("domain") { Density = 1000, SoundSpeed = 1500 }
                    : new("domain") { Epsilon = 2, Mu = 3 }],
            Boundaries = [new("default", wall)],
            Initial = [new(physics.ScalarName, (x, y) => Math.Cos(kx * x) * Math.Cos(ky * y))],
        };
        Transient run = Transient.Run(problem, new(end) { Order = 4 }, backend);

        Point gradient = -1 / Millimetre
            * new Point(kx * Math.Sin(3 * kx) * Math.Cos(4 * ky), ky * Math.Cos(3 * kx) * Math.Sin(4 * ky));
        Point vector = Math.Sin(1) / (omega * b) * (new Matrix3(xx, xy, yx, yy) * gradient);
        double[] exact = [vector.X, vector.Y, Math.Cos(3 * kx) * Math.Cos(4 * ky) * Math.Cos(1)];
        Assert.All(exact.Index(),
            field => Assert.Equal(1, run.Signal("a", physics.FieldNames[field.Index])[^1] / field.Item, 1e-5));
        Assert.Equal(1, run.FinalEnergy / (a / 8 * 200 * Millimetre * Millimetre), 1e-6);
        Assert.Equal(end, run.Times[^1]);
    }

    [Fact]
    public void TheStableStepIsInSeconds()
    {
        // Yee's limit on a square grid is h / (c √2), less the part of the highest mode that n cells cannot hold.
        const int Cells = 8;
        var problem = new Problem(MeshShapes.Rectangle(Cells, Cells, 1, CellShape.Parallelogram))
        {
            Order = 0,
            Units = Units.SI("mm"),
        };
        double exact = Millimetre * Math.Sqrt(Epsilon0 * Mu0 / 2) / Math.Sin(Math.PI * (Cells - 1) / (2 * Cells));
        Assert.Equal(1, Transient.Run(problem, new(0), backend).StableStep / exact, 1e-10);
    }

    [Fact]
    public void ACurrentChargesAConductorWithItsWorkAndLossInJoulesPerMetre()
    {
        // ε E′ + σ E = −J from rest, for one time constant.
        const double Sigma = 0.01, Density = 5, Tau = Epsilon0 / Sigma,
            Area = 200 * Millimetre * Millimetre, Limit = -Density / Sigma;
        Problem problem = Box with
        {
            Order = 1,
            Physics = Physics.Ez,
            Materials = [new("default") { Sigma = Sigma }],
            Boundaries = [new("default", "pmc")],
            Sources = [Current.InRegion("domain", "Jz", Excitation.Uniform(_ => Density))],
        };
        using var run = new Simulation(Model.Create(problem), new(Tau) { Step = Tau / 4000 }, backend);
        EnergyObserver energy = run.Add(new EnergyObserver(1000));
        ProbeObserver probe = run.Add(new ProbeObserver(run, 1000));
        run.Start();
        run.Advance();

        double field = Limit * (1 - 1 / Math.E), work = -Density * Limit * Area * Tau / Math.E;
        Assert.Equal(1, probe.Latest(0)[2] / field, 1e-6);
        Assert.Equal(1, energy.Latest.Work / work, 1e-6);
        Assert.Equal(1, energy.Latest.Loss / (work - Epsilon0 / 2 * field * field * Area), 1e-6);
        Assert.InRange(energy.Drift, 0, 1e-12);
    }
}
