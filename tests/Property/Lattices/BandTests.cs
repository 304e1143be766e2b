using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Lattices;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Meshing.Building;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Lattices;

public sealed class BandTests
{
    private static readonly Problem Rods = new(MeshFile.Read(Repository.PathOf("examples/meshes/photonic-crystal.msh")))
    {
        Materials = [new("rod") { Epsilon = 12 }],
        Periodic = new(),
    };

    // MPB at resolutions 64, 128 and 256, extrapolated.
    [Theory]
    [InlineData("Ez", 2e-5, 0.24164, 0.417163, 0.556777, 0.712379, 0.280663, 0.49587, 0.49587, 0.682695)]
    [InlineData("Hz", 5e-5, 0.41273, 0.44128, 0.64078, 0.78679, 0.49588, 0.59271, 0.59271, 0.67926)]
    public void TheRodsHaveTheBandsOfMpb(string field, double accuracy, params double[] expected)
    {
        Bands bands = Solve(
            Rods with { Physics = field == "Ez" ? Physics.Ez : Physics.Hz },
                new() { Path = [new("X"), new("M")], Points = 1, Count = 4 });
        Assert.All(bands.Frequencies.SelectMany(point => point).ZipExactly(expected), pair =>
            Assert.Equal(pair.Second, pair.First, accuracy));
    }

    [Fact]
    public void TheAnswerDoesNotDependOnTheThreadsAndOnlyTrueGapsAreShared()
    {
        var settings = new BandSettings { Points = 3, Count = 6 };
        Problem problem = Rods with { Order = 2, Physics = Physics.Ez };
        Bands one = Solve(problem, settings), three = Solve(problem, settings, threads: 3);
        Assert.Equal(one.Frequencies, three.Frequencies);
        Assert.Equal(one.GroupVelocities, three.GroupVelocities);
        Assert.Equal((1, 0.281, 0.417),
            (one.Gaps[0].AboveBand, Math.Round(one.Gaps[0].Low, 3), Math.Round(one.Gaps[0].High, 3)));
        Assert.Empty(Bands.CommonGaps([one, Solve(problem with { Physics = Physics.Hz }, settings)]));
    }

    [Fact]
    public void VelocitiesAreTheBandsSlopes()
    {
        const double Step = 1e-5;
        Bands bands = Solve(Rods with { Order = 2 },
            new() { Path = [new(0.2 - Step, 0.1), new(0.2 + Step, 0.1)], Points = 2, Count = 4 });
        Assert.All(Enumerable.Range(0, 4), band => Assert.Equal(
            (bands.Frequencies[2][band] - bands.Frequencies[0][band]) / (2 * Step),
                bands.GroupVelocities[1][band].X, 1e-6));
    }

    [Fact]
    public void WhereBandsOfVacuumMeetEachKeepsTheVelocityOfItsPlaneWave()
    {
        var problem = new Problem(
            MeshShapes.Rectangle(1, 1, 0.5))
        { Order = 6, Periodic = new() { Vectors = [(1, 0), (0, 1)] } };
        Bands bands = Solve(problem, new() { Path = [new("G"), new("X")], Points = 1, Count = 4 });
        (double X, double Y)[] expected = [(1, 0), (-1, 0), (0, -1), (0, 1)];
        Assert.All(bands.GroupVelocities[0].ZipExactly(expected), pair =>
            Assert.InRange(double.Hypot(pair.First.X - pair.Second.X, pair.First.Y - pair.Second.Y), 0, 1e-5));
    }

    [Theory]
    [InlineData(0.0, 0, 1)]
    [InlineData(0.7, -1, 1)]
    [InlineData(2.0, 3, -1)]
    public void NamedPointsLieOnTheZoneForAnyBasis(double angle, int shear, int hand)
    {
        Point Turned(double length, double by) => length * new Point(Math.Cos(angle + by), Math.Sin(angle + by));
        double Distance(Point second, string from, string to)
        {
            var lattice = new Lattice(Turned(1, 0), hand * second + shear * Turned(1, 0));
            var points = BrillouinZone.Of(lattice).Points;
            return lattice.WaveVector(points[to] - points[from]).Length / Math.PI;
        }

        Point hexagonal = Turned(1, Math.PI / 3), square = Turned(1, Math.PI / 2), tall = Turned(2, Math.PI / 2);
        Assert.Equal(
            [4.0 / 3, 2 / Math.Sqrt(3), 2.0 / 3, 1, Math.Sqrt(2), 1, 1, 0.5],
            [
                Distance(hexagonal, "G", "K"), Distance(hexagonal, "G", "M"), Distance(hexagonal, "M", "K"),
                Distance(square, "G", "X"), Distance(square, "G", "M"), Distance(square, "X", "M"),
                Distance(tall, "G", "X"), Distance(tall, "G", "Y"),
            ],
            (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(2, 0, "no two sides")]
    [InlineData(0.5, 0, "holds 2 cells")]
    [InlineData(0.9, 0, "overlaps its copy")]
    [InlineData(0, 2, "parallel")]
    public void AWrongVectorIsRefused(double x, double y, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() =>
            PeriodicSides.Join(MeshShapes.Rectangle(1, 1, 0.5), new Periodic { Vectors = [(x, y), (0, 1)] })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void SidesWithOtherNodesAreRefusedWithTheLineForGmsh()
    {
        var builder = new MeshBuilder();
        Array.ForEach<Point>([new(0, 0), new(1, 0), new(1, 0.4), new(1, 1), new(0, 1)], node => builder.AddNode(node));
        Array.ForEach<int[]>([[0, 1, 2], [0, 2, 4], [2, 3, 4]], cell => builder.AddCell(cell));
        Mesh mesh = builder.Build();
        mesh.DrawnCurves = [new(2, new(1, 0), new(1, 1)), new(4, new(0, 0), new(0, 1))];
        string message =
            Assert.Throws<InputException>(() => PeriodicSides.Join(mesh, new Periodic { Vectors = [(1, 0)] })).Message;
        Assert.EndsWith("Periodic Curve{2} = {4} Translate{1, 0, 0};", message, StringComparison.Ordinal);
    }

    private static Bands Solve(Problem problem, BandSettings settings, int threads = 1)
    {
        using var backend = new ManagedBackend(threads);
        return Bands.Solve(problem, settings, backend);
    }
}
