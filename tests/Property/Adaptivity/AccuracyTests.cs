using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Adaptivity;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Adaptivity;

public sealed class AccuracyTests : IDisposable
{
    private const string CoarseDisk = """
        SetFactory("OpenCASCADE");
        Disk(1) = {0, 0, 0, 1};
        Mesh.MeshSizeMin = 0.7; Mesh.MeshSizeMax = 0.7; Mesh.ElementOrder = 2;

        """;

    private readonly ManagedBackend backend = new(1);
    private readonly ScratchFolder scratch = new();

    public void Dispose()
    {
        backend.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData(1e-3, false, Spaces.Standard)]
    [InlineData(1e-7, false, Spaces.Standard)]
    [InlineData(1e-4, true, Spaces.Standard)]
    [InlineData(1e-4, false, Spaces.Swapped)]
    public void TheLHasItsPublishedEigenvalues(double tolerance, bool rectangles, Spaces spaces)
    {
        Mesh mesh = MeshShapes.LShape(2, 2, 1, rectangles ? CellShape.Parallelogram : CellShape.Triangle);
        var (spectrum, estimate) = new Accuracy(tolerance, backend).Lowest(new(mesh) { Spaces = spaces }, 3);
        Assert.Equal(0, estimate.Errors[0]);
        AssertHolds(tolerance, estimate, Errors.OfSpectrum(spectrum.Eigenvalues, [.. LShapeSpectrum.Neumann.Take(3)]));
    }

    [Fact]
    public void AScriptIsMeshedAgainAndAMeshSaysThatItsGeometryLimits()
    {
        CaseFile input = CaseFile.Load(scratch.Write("disk.geo", CoarseDisk), [], null);
        double[] exact = DiskSpectrum.Lowest(3, ScalarWall.Neumann);
        var (again, estimate) = new Accuracy(1e-7, backend) { Remesh = input.Remesher() }.Lowest(input.Problem, 3);
        AssertHolds(1e-7, estimate, Errors.OfSpectrum(again.Eigenvalues, exact));

        var (given, limited) = new Accuracy(1e-7, backend).Lowest(input.Problem, 3);
        Assert.Contains("the geometry limits it", limited.Shortfall, StringComparison.Ordinal);
        Assert.InRange(limited.Largest / Errors.OfSpectrum(given.Eigenvalues, exact), 1, 30);
    }

    [Fact]
    public void AToleranceUnderRoundingGivesTheBestResult()
    {
        var (spectrum, estimate) = new Accuracy(1e-17, backend).Lowest(new(MeshShapes.Rectangle(1, 1, 1)), 2);
        Assert.Contains("rounding limits it", estimate.Shortfall, StringComparison.Ordinal);
        Assert.InRange(estimate.Largest, 0, 1e-11);
        Assert.InRange(Errors.OfSpectrum(spectrum.Eigenvalues, [0, Math.PI * Math.PI]), 0, estimate.Largest);
    }

    [Fact]
    public void TheEmptyLatticeHasItsFoldedLightLine()
    {
        var problem = new Problem(MeshShapes.Rectangle(1, 1, 1)) { Periodic = new() { Vectors = [(1, 0), (0, 1)] } };
        var (bands, estimate) = new Accuracy(1e-6, backend)
            .Bands(problem, new() { Path = [new(0, 0), new(0.3, 0)], Points = 1, Count = 2 });
        double[] frequencies = [.. bands.Frequencies.SelectMany(point => point)];
        AssertHolds(1e-6, estimate, Errors.OfSpectrum(frequencies, [0, 1, 0.3, 0.7]));
    }

    // A line current I radiates ω I² / 8.
    [Fact]
    public void ALineCurrentRadiatesItsPowerThroughAThinLayer()
    {
        Problem problem = CaseFile.Read(scratch.Write("wire.toml", """
            mesh = { shape = "rectangle", size = [2, 2], h = 0.5 }
            method.polarization = "Ez"
            pml.thickness = 0.5
            sources = [{ at = [1.1, 0.95], Jz = 1 }]
            monitors.frequencies = [0.5]
            """)).Problem;
        var (state, estimate) = new Accuracy(1e-4, backend).Steady(problem);
        AssertHolds(1e-4, estimate, Errors.Relative(state.Radiated, [Math.PI / 8]));
    }

    [Fact]
    public void ALeakyCylinderHasThePoleOfMiesSeries()
    {
        CaseFile input = CaseFile.Read(scratch.Write("rod.toml", """
            geometry = { from = [-1.5, -1.5], to = [1.5, 1.5], h = 2 }
            shapes = [{ type = "disk", region = "rod", radius = 1 }]
            materials.rod.epsilon = 9
            method.polarization = "Ez"
            pml.thickness = 1.5
            """));
        var (frequency, q) = new DielectricCylinder(9, Physics.Ez).Resonance(2, 0.2);
        var (modes, estimate) =
            new Accuracy(1e-5, backend) { Remesh = input.Remesher() }.Nearest(input.Problem, 1, frequency);
        static System.Numerics.Complex Omega(double f, double q) => new(f, -f / (2 * q));
        AssertHolds(1e-5, estimate, 2 * (Omega(modes.Frequencies[0], modes.Q[0]) / Omega(frequency, q) - 1).Magnitude);
    }

    // Kellogg's: tan(λπ/4) = √ε. With a wall along a diagonal the mode is the same.
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.01)]
    public void ACheckerboardHasItsExponent(double epsilon)
    {
        double exact = 4 / Math.PI * Math.Atan(Math.Sqrt(epsilon)), right = Math.PI / 2;
        Assert.Equal(
            exact, SectorExponent.AllAround([(right, 1), (right, epsilon), (right, 1), (right, epsilon)]), 1e-7);
        Assert.Equal(exact, SectorExponent.BetweenWalls([(right / 2, epsilon), (right / 2, 1)], true, false), 1e-7);
    }

    [Fact]
    public void TheCornersOfTheLHaveTheirExponents()
    {
        WaveSystem system = Model.Create(new(MeshShapes.LShape(2, 2, 1))).System;
        var singular = new SingularPoints(system);
        Assert.Equal(2.0 / 3, singular.Exponent(Assert.Single(singular.Points).Vertex), 1e-7);
    }

    [Fact]
    public void LocalRefinementStaysConformingAndKeepsItsAngles()
    {
        Mesh coarse = MeshFile.Read(Repository.PathOf("examples/meshes/square.msh"));
        Mesh fine = LocalRefinement.ToSizes(coarse, new Dictionary<Point, double> { [new(0.31, 0.42)] = 1e-5 });
        static IEnumerable<int> Edges(Mesh mesh) => Enumerable.Range(0, mesh.Twins.Length);
        static double Outline(Mesh mesh) => Edges(mesh).Where(mesh.IsOutline).Sum(edge => mesh.Length(edge));
        static double Sharpest(Mesh mesh) => Edges(mesh).Min(corner => mesh.Angle(corner / 3, corner % 3));
        Assert.Equal(Outline(coarse), Outline(fine), 1e-12);
        Assert.InRange(Enumerable.Range(0, fine.CellCount).Min(cell => fine.Size(cell)), 1e-6, 1e-5);
        Assert.True(Sharpest(fine) > Sharpest(coarse) / 3);
    }

    private static void AssertHolds(double tolerance, ErrorEstimate estimate, double error)
    {
        Assert.Null(estimate.Shortfall);
        Assert.InRange(estimate.Largest, error, Math.Min(tolerance, 30 * error));
    }
}
