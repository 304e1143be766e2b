using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Core;

[Trait("Speed", "Slow")]
public class MatchedLayerTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NoiseDoesNotGrowInAMillionSteps(bool hz) =>
        AssertNoGrowth(Guide(Scenes.RoughSquare(3, 0.75, seed: 1), hz, 1.5, 0.6, 12, 0), 2, BoxSides.All, 1_000_000);

    // Thin layers on distorted meshes, where a layer without smoothing and shift grows within these steps.
    [Fact]
    public void NoiseDoesNotGrowOnRoughMeshes()
    {
        for (int seed = 0; seed < 16; seed++)
        {
            int order = seed % 4;
            var mesh = Scenes.RoughSquare(3, order == 0 ? 0.25 : order == 1 ? 0.4 : 0.6, seed);
            var system = Guide(mesh, hz: seed / 4 % 2 == 0, 1.5, 0.4, seed < 8 ? 1 : 12, 0);
            AssertNoGrowth(system, order, seed % 5 < 2 ? BoxSides.All : BoxSides.Top | BoxSides.Bottom, 20_000);
        }
    }

    // Fine enough for a long real stretch, whose cells are many times longer than wide.
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(false, true)]
    public void NoiseDoesNotGrowInAStretchedLayer(bool hz, bool radial)
    {
        Mesh mesh = radial
            ? MeshFile.Read(Repository.PathOf("examples/meshes/disk.msh"))
            : Scenes.RoughSquare(1.5, 0.15, seed: 3);
        var system = WaveSystem.Uniform(mesh, hz ? Wall.Electric : Wall.Magnetic)
            .WithLayer(
                radial ? new RadialLayer(0.7, default, 1) : new BoxLayer(0.6, BoxSides.All, mesh.BoundingBox()), 3);
        Assert.NotNull(system.StretchedMesh);
        AssertNoGrowth(system, 3, 20_000);
    }

    // The reference is the same guide, so long that nothing returns from its end in time.
    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, 0.5)]
    [InlineData(false, 0.5)]
    public void ADielectricGuideRunsIntoItWithoutAnEcho(bool hz, double conductivity)
    {
        double[] endless = Signal(hz, conductivity, length: 8.5), ended = Signal(hz, conductivity, length: 3.5);
        Assert.InRange(Errors.Relative(ended, endless), 0, 1e-4);
    }

    [Fact]
    public void ALayerAwayFromTheStiffestCellsKeepsTheStepOfTheClosedBox()
    {
        var closed = Guide(Scenes.RoughSquare(3, 0.6, seed: 2), hz: true, 1.5, 0.4, 0.2, 0);
        var open = closed.WithLayer(new BoxLayer(0.6, BoxSides.Left | BoxSides.Right, closed.Mesh.BoundingBox()), 3);
        Assert.Equal(1, StableStep(open, 3) / StableStep(closed, 3), 1e-6);
        AssertNoGrowth(open, 3, 20_000);
    }

    // Here every cell is as stiff as any, and the layer is one cell thick.
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void WhereTheLayerLimitsTheStepItsLimitIsFoundClosely(int order)
    {
        var closed = WaveSystem.Uniform(MeshShapes.Rectangle(3, 3, 0.6), Wall.Magnetic);
        var open = closed.WithLayer(new BoxLayer(0.6, BoxSides.All, closed.Mesh.BoundingBox()), order);
        Assert.InRange(StableStep(open, order) / StableStep(closed, order), 0.5, 0.99);
        AssertNoGrowth(open, order, 20_000);
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => AssertNoGrowth(open, order, 2000, ofSafeStep: 1.06));
    }

    [Fact]
    public void AMaterialWithOffDiagonalEntriesIsRefusedInIt()
    {
        var system = WaveSystem.Uniform(
            MeshShapes.Rectangle(1, 1, 0.5), Wall.Electric, new(new Matrix3(2, 1, 1, 2), Matrix3.Identity));
        var layer = new BoxLayer(0.3, BoxSides.Top, system.Mesh.BoundingBox());
        Assert.Contains(
            "off-diagonal", Assert.Throws<InputException>(() => new LayerProfile(system, layer, 2)).Message);
    }

    private static WaveSystem Guide(
        Mesh mesh, bool hz, double axis, double halfWidth, double epsilon, double conductivity)
    {
        var system = WaveSystem.Uniform(mesh, hz ? Wall.Electric : Wall.Magnetic);
        Medium core = hz
            ? new(Matrix3.Isotropic(epsilon), Matrix3.Identity, Conductivity: conductivity)
            : new(Matrix3.Identity, Matrix3.Isotropic(epsilon), MagneticConductivity: conductivity);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            system.Media[cell] = Math.Abs(mesh.Centre(cell).X - axis) < halfWidth ? core : Medium.Vacuum;
        }

        return system;
    }

    private static void AssertNoGrowth(WaveSystem system, int order, BoxSides sides, int steps) =>
        AssertNoGrowth(system.WithLayer(new BoxLayer(0.6, sides, system.Mesh.BoundingBox()), order), order, steps);

    private static void AssertNoGrowth(WaveSystem system, int order, int steps, double ofSafeStep = 1)
    {
        using var backend = new ManagedBackend(1);
        var discretization = new Discretization(system, Elements.Standard(system.Mesh.Shape, order));
        using var stepper = TimeSteppers.Create(discretization, backend, new());
        var random = new Random(order);
        stepper.Start(ofSafeStep * stepper.SafeStep, _ => new(0, 0, random.NextDouble() - 0.5));
        double EnergyAfter(int more)
        {
            stepper.Advance(more, wholeField: true);
            return stepper.MeasureEnergy().Field;
        }

        // The field energy of high modes beats about its mean, so one instant is compared with the most
        // of an early stretch.
        double early = Enumerable.Range(0, 20).Worst(_ => EnergyAfter(steps / 200));
        Assert.InRange(EnergyAfter(steps - steps / 10), 0, early);
    }

    private static double StableStep(WaveSystem system, int order)
    {
        using var backend = new ManagedBackend(1);
        using var stepper = TimeSteppers.Create(
            new Discretization(system, Elements.Standard(system.Mesh.Shape, order)), backend, new());
        return stepper.StableStep;
    }

    private static double[] Signal(bool hz, double conductivity, double length)
    {
        var mesh = MeshShapes.Rectangle(3, length, 0.25);
        var system =
            Guide(mesh, hz, 1.5, 0.25, 4, conductivity).WithLayer(new BoxLayer(1, BoxSides.All, mesh.BoundingBox()), 4);
        var discretization = new Discretization(system, Elements.Standard(mesh.Shape, 4));
        Source pulse = new SeparableSource(
            "pulse",
            new RegionSupport(
                [.. Enumerable.Range(0, mesh.CellCount)
                    .Where(cell => (mesh.Centre(cell) - new Point(1.5, 1.6)).Length < 0.6)]),
            FieldKind.Magnetic,
            at => new(0, 0, Math.Exp(-Math.Pow((at - new Point(1.5, 1.6)).Length / 0.15, 2))),
            t => Math.Exp(-Math.Pow((t - 4) / 1.1, 2)) * Math.Sin(5 * (t - 4)));
        using var backend = new ManagedBackend();
        using var stepper = TimeSteppers.Create(discretization, backend, new() { Sources = [pulse] });
        var sampler = new FieldSampler(discretization, [new PointLocator(mesh).Locate(new(1.45, 2.3))]);
        stepper.Watch(sampler.Cells);
        stepper.Start(0.004);
        var value = new FieldValue[1];
        return [.. Enumerable.Range(0, 300).Select(_ =>
        {
            stepper.Advance(10);
            sampler.SampleShare(stepper, value);
            return value[0].Scalar;
        })];
    }
}
