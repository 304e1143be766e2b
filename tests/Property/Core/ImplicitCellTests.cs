using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Invariants;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Core;

/// <summary>The locally implicit scheme, with any cells implicit whatever their size.</summary>
public sealed class ImplicitCellTests : IDisposable
{
    private readonly ManagedBackend backend = new(1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void EveryKindOfCellBalancesItsEnergyAndStepsLikeTheAssembledMatrices(int stride)
    {
        var (discretization, options) = Everything(0.125, stride);
        using ITimeStepper kernel = TimeSteppers.Create(discretization, backend, options);
        using ITimeStepper assembled = TimeSteppers.Create(discretization, backend, options with { Assembled = true });
        double step = Math.Min(kernel.SafeStep, 0.01);
        kernel.Start(step, Scenes.Initial);
        assembled.Start(step, Scenes.Initial);
        Assert.InRange(kernel.BalanceError(advances: 4, steps: 10), 0, 1e-13);
        assembled.Advance(40, wholeField: true);
        Assert.InRange(Errors.Relative(Scenes.Coefficients(kernel), Scenes.Coefficients(assembled)), 0, 1e-11);
    }

    // The layer's forward sums are of first order in any scheme, so it is left out.
    [Fact]
    public void ItDiffersFromLeapfrogByTheSquareOfTheStep()
    {
        var (scene, options) = Everything(0.25, stride: 2);
        var discretization = new Discretization(scene.System with { Layer = null }, scene.Element);
        double[] After(int steps, SteppingOptions how)
        {
            using ITimeStepper stepper = TimeSteppers.Create(discretization, backend, how);
            stepper.Start(0.1 / steps, Scenes.Initial);
            stepper.Advance(steps, wholeField: true);
            return Scenes.Coefficients(stepper);
        }

        double Difference(int steps) =>
            Errors.Relative(After(steps, options), After(steps, options with { ImplicitCells = [] }));
        Assert.Equal(4, Difference(100) / Difference(200), 0.05);
    }

    [Fact]
    public void AResumedRunHasTheSameBitsOnOtherThreadsAndAllocatesNothing()
    {
        var (discretization, options) = Everything(0.05, stride: 4);
        using var threads = new ManagedBackend(3);
        using ITimeStepper unbroken = TimeSteppers.Create(discretization, backend, options);
        using ITimeStepper resumed = TimeSteppers.Create(discretization, threads, options);
        unbroken.Start(unbroken.SafeStep, Scenes.Initial);
        unbroken.Advance(5, wholeField: true);
        unbroken.MeasureEnergy();
        resumed.Resume(unbroken.SafeStep, 5, unbroken.SaveCell);
        resumed.Advance(5, wholeField: true);
        long before = GC.GetAllocatedBytesForCurrentThread();
        unbroken.Advance(5, wholeField: true);
        EnergyReading energy = unbroken.MeasureEnergy();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(Scenes.Coefficients(unbroken), Scenes.Coefficients(resumed));
        Assert.Equal(energy, resumed.MeasureEnergy());
        Assert.InRange(unbroken.StateBytes, 1, TimeSteppers.EstimateBytes(discretization, options));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(5, false)]
    public void TheOtherCellsAloneLimitTheStep(int order, bool parallelograms)
    {
        Mesh grid = MeshShapes.Rectangle(1, 1, 0.25, parallelograms ? CellShape.Parallelogram : CellShape.Triangle);
        Point[] vertices = Array.ConvertAll(grid.Vertices, at => at.X > 0.6 ? at - new Point(0.25 - 1e-5, 0) : at);
        var system = WaveSystem.Uniform(new(grid.Shape, vertices, grid.CellVertices), Wall.Electric);
        int[] thin = [.. Enumerable.Range(0, grid.CellCount).Where(cell => grid.Centre(cell).X is > 0.5 and < 0.75)];
        using ITimeStepper stepper = TimeSteppers.Create(
            new Discretization(system, Elements.Standard(grid.Shape, order)), backend, new() { ImplicitCells = thin });
        Assert.InRange(stepper.StableStep / stepper.ExplicitLimit, 100, 1e5);

        // At a share s of the limit the energy stays within 1 / (1 − s²) of its start.
        // On rough fields a step's rounding grows with the thin cells' aspect ratio.
        var random = new Random(1);
        stepper.Start(0.999 * stepper.StableStep, _ => new(0, 0, random.NextDouble() - 0.5));
        double initial = stepper.MeasureEnergy().Field;
        Assert.InRange(stepper.BalanceError(advances: 4, steps: 100), 0, 400 * 25_000 * 3e-16);
        Assert.InRange(stepper.MeasureEnergy().Field / initial, 0, 500);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0.1)]
    public void TheEnergyBalancesAcrossSeams(double k1, double k2)
    {
        Model model = Model.Create(new(MeshShapes.Rectangle(1, 1, 0.25))
        {
            Order = 2,
            Periodic = new() { Vectors = [(1, 0), (0, 1)], K = (k1, k2) },
        });
        AssertBalances(model.Discretize(backend), new());
    }

    [Fact]
    public void TheEnergyBalancesAtAMovingWall()
    {
        Mesh mesh = MeshShapes.Rectangle(1, 1, 0.25);
        int[] outline = [.. Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0)];
        var wall = new DrivenWallSupport(outline);
        var source = new SeparableSource("wall", wall, FieldKind.Electric, at => new(at.Y, 1, 0), Math.Sin);
        var system = WaveSystem.Uniform(mesh, Wall.Electric);
        AssertBalances(new Discretization(system, Elements.Standard(mesh.Shape, 2)), new() { Sources = [source] });
    }

    private void AssertBalances(IDiscretization discretization, SteppingOptions options)
    {
        options = options with { ImplicitCells = Every(discretization.System.Mesh, 3) };
        using ITimeStepper stepper = TimeSteppers.Create(discretization, backend, options);
        stepper.Start(stepper.SafeStep, Scenes.Initial);
        Assert.InRange(stepper.BalanceError(advances: 4, steps: 50), 0, 1e-13);
    }

    private static int[] Every(Mesh mesh, int stride) =>
        [.. Enumerable.Range(0, mesh.CellCount).Where(cell => cell % stride == 0)];

    private static (Discretization Discretization, SteppingOptions Options) Everything(double h, int stride)
    {
        var (discretization, options) = Scenes.Everything(h, order: 2);
        return (discretization, options with { ImplicitCells = Every(discretization.System.Mesh, stride) });
    }
}
