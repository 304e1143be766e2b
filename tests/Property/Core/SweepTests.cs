using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Core;

public class SweepTests
{
    private const double Step = 1e-5;

    [Theory]
    [MemberData(nameof(ElementTests.Orders), MemberType = typeof(ElementTests))]
    public void EveryOrderAndWidthStepsLikeTheAssembledMatrices(int order)
    {
        var mesh = Scenes.RoughSquare(1, 0.5, seed: order);
        var discretization =
            new Discretization(WaveSystem.Uniform(mesh, Wall.Magnetic), Elements.Standard(mesh.Shape, order));
        double[] expected = Run(discretization, new() { Assembled = true }, threads: 1, step: 5e-4);
        Assert.All([2, 4, 8],
            lanes => AssertClose(expected, Run(discretization, new() { Lanes = lanes }, threads: 1, step: 5e-4)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(12)]
    public void AbsorbingWallsStepLikeTheAssembledMatrices(int order)
    {
        var mesh = Scenes.RoughSquare(1, 0.5, seed: order);
        var system = WaveSystem.Uniform(mesh, Wall.Absorbing, new(new Matrix3(2, 0.4, 0.4, 1), Matrix3.Isotropic(1.5)));
        var discretization = new Discretization(system, Elements.Standard(mesh.Shape, order));
        double[] expected = Run(discretization, new() { Assembled = true }, threads: 1, step: 5e-4);
        Assert.All([2, 4, 8],
            lanes => AssertClose(expected, Run(discretization, new() { Lanes = lanes }, threads: 1, step: 5e-4)));
    }

    // A scalar formula has masses G ⊗ P. One that turns its axes has not, nor has a cell on an absorbing wall.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0.3)]
    [InlineData(2, 0)]
    [InlineData(3, 0.3)]
    [InlineData(5, 0)]
    public void FormulasStepLikeTheAssembledMatrices(int order, double turning)
    {
        Medium medium = new(
            new(at => (1 + at.X) * new Matrix3(2, 0.4 + turning * at.Y, 0.4 + turning * at.Y, 1)),
            new(at => Matrix3.Isotropic(2 - at.Y)),
            MagneticConductivity: new(at => Math.Max(0, at.X - 0.4)));
        var mesh = Scenes.RoughSquare(1, 0.34, seed: order);
        var system = WaveSystem.Uniform(mesh, order == 2 ? Wall.Absorbing : Wall.Magnetic, medium);
        var discretization = new Discretization(system, Elements.Standard(mesh.Shape, order));
        double[] expected = Run(discretization, new() { Assembled = true }, threads: 1, step: 5e-4);
        Assert.All([2, 8],
            lanes => AssertClose(expected, Run(discretization, new() { Lanes = lanes }, threads: 1, step: 5e-4)));
    }

    [Fact]
    public void EveryKindOfCellStepsLikeTheAssembledMatrices()
    {
        var (discretization, options) = Scenes.Everything(h: 0.07, order: 3);
        AssertClose(Run(discretization, options with { Assembled = true }, threads: 2),
            Run(discretization, options, threads: 2));
    }

    // At order 6 a strip is some 60 cells wide, and this mesh has 160 across.
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void AModeFollowsItsClosedFormOnAMeshOfSeveralStrips(int threads)
    {
        var mesh = Scenes.RoughSquare(1, 0.0125, seed: 0);
        var discretization =
            new Discretization(WaveSystem.Uniform(mesh, Wall.Electric), Elements.Standard(mesh.Shape, 6));
        using var backend = new ManagedBackend(threads);
        using var stepper = TimeSteppers.Create(discretization, backend, new());
        stepper.Start(Step, at => new(0, 0, Math.Cos(Math.PI * at.Y)));
        stepper.Advance(20, wholeField: true);
        CornerPoint[][] points = [.. Enumerable.Range(0, mesh.CellCount)
            .Select(cell => new[] { new CornerPoint(cell, cell % 3, new(0.1, 0.2)) })];
        var values = new FieldValue[points.Length];
        new FieldSampler(discretization, points).SampleShare(stepper, values);
        var (sine, cosine) = Math.SinCos(Math.PI * 20 * Step);
        Assert.All(points.Select(point => Math.PI * mesh.Map(point[0]).Position.Y).Zip(values), pair =>
        {
            Assert.Equal(-Math.Sin(pair.First) * sine, pair.Second.Electric.X, 1e-11);
            Assert.Equal(Math.Cos(pair.First) * cosine, pair.Second.Scalar, 1e-12);
        });
    }

    [Fact]
    public void TheBitsDoNotDependOnTheThreadCount()
    {
        var (discretization, options) = Scenes.Everything(h: 0.018, order: 2);
        using var backend = new ManagedBackend(7);
        Assert.Equal(
            7, new BatchDomain(discretization, backend, new SteppingSetup(discretization, options).Kinds,
                SimdWidth.Widest).Team.Threads);
        double[] expected = Run(discretization, options, threads: 1);
        Assert.All(
            [2, 7], threads => Assert.True(expected.AsSpan().SequenceEqual(Run(discretization, options, threads))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AResumedRunHasTheSameBitsAndItsEnergyBalances(bool assembled)
    {
        var (discretization, options) = Scenes.Everything(h: 0.125, order: 3);
        using var backend = new ManagedBackend(1);
        using var unbroken = TimeSteppers.Create(discretization, backend, options with { Assembled = assembled });
        using var resumed = TimeSteppers.Create(discretization, backend, options with { Assembled = assembled });
        unbroken.Start(unbroken.SafeStep, Scenes.Initial);
        double initial = unbroken.MeasureEnergy().Conserved;
        unbroken.Advance(25);
        resumed.Resume(unbroken.SafeStep, 25, unbroken.SaveCell);
        unbroken.Advance(20, wholeField: true);
        for (int step = 0; step < 20; step++)
        {
            resumed.Advance(1, wholeField: true);
        }

        Assert.Equal(Scenes.Coefficients(unbroken), Scenes.Coefficients(resumed));
        var energy = resumed.MeasureEnergy();
        Assert.Equal(unbroken.MeasureEnergy(), energy);
        Assert.InRange(Math.Min(Math.Abs(energy.Loss), Math.Abs(energy.Work)) / initial, 1e-4, 1);
        Assert.Equal(1, (energy.Conserved - energy.Work + energy.Loss) / initial, 1e-13);
    }

    [Fact]
    public void SteppingAndMeasuringAllocateNothing()
    {
        var (discretization, options) = Scenes.Everything(h: 0.125, order: 2);
        using var backend = new ManagedBackend(1);
        using var stepper = TimeSteppers.Create(discretization, backend, options);
        stepper.Start(stepper.SafeStep);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            stepper.Advance(10, wholeField: true);
            stepper.MeasureEnergy();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void TheStateTakesUnder40BytesAnUnknownAndNoMoreThanEstimated()
    {
        var mesh = MeshShapes.Rectangle(1, 1, 0.02);
        var plain = new Discretization(WaveSystem.Uniform(mesh, Wall.Electric), Elements.Standard(mesh.Shape, 4));
        using var backend = new ManagedBackend();
        long Bytes(Discretization discretization, SteppingOptions options)
        {
            using var stepper = TimeSteppers.Create(discretization, backend, options);
            stepper.Start(stepper.SafeStep);
            stepper.MeasureEnergy();
            Assert.InRange(
                TimeSteppers.EstimateBytes(discretization, options), stepper.StateBytes, 2 * stepper.StateBytes);
            return stepper.StateBytes;
        }

        Assert.InRange(
            Bytes(plain, new()) / (plain.Unknowns(FieldKind.Magnetic) + plain.Unknowns(FieldKind.Electric)), 8, 40);
        var (mixed, options) = Scenes.Everything(h: 0.03, order: 3);
        Bytes(mixed, options);
    }

    [Fact]
    public void AnUnwatchedScalarCannotBeReadStale()
    {
        var (discretization, options) = Scenes.Everything(h: 0.25, order: 1);
        using var backend = new ManagedBackend(1);
        using var stepper = TimeSteppers.Create(discretization, backend, options);
        stepper.Start(Step);
        stepper.Advance(1);
        Assert.Throws<InvalidOperationException>(() => stepper.Read(FieldKind.Magnetic, 0, new double[4]));
    }

    private static double[] Run(Discretization discretization, SteppingOptions options, int threads, double step = Step)
    {
        using var backend = new ManagedBackend(threads);
        using var stepper = TimeSteppers.Create(discretization, backend, options);
        stepper.Start(step, Scenes.Initial);
        stepper.Advance(20, wholeField: true);
        return [.. Scenes.Coefficients(stepper), stepper.MeasureEnergy().Conserved];
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.InRange(Errors.Relative(actual, expected), 0, 1e-12);
}
