using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Tests.Property.Core;

/// <summary>
/// The quick estimate of the stable step, which problems above 200,000 unknowns get.
/// Leapfrog itself brackets the true limit: 0.1% past it, the highest mode grows by 9% a step.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class StableStepTests
{
    [Theory]
    [InlineData("uniform", 1)]
    [InlineData("rough", 4)]
    [InlineData("graded", 3)]
    [InlineData("sliver", 2)]
    [InlineData("contrast", 1)]
    [InlineData("hidden", 0)]
    [InlineData("formula", 3)]
    public void TheTrueLimitIsWithinATenthOfTheMargin(string kind, int order)
    {
        int side = (int)Math.Sqrt(220_000 / (6 * (order + 1) * (1.5 * order + 1)));
        var discretization = new Discretization(Build(kind, side), Elements.Standard(CellShape.Triangle, order));
        Assert.True(
            discretization.Unknowns(FieldKind.Magnetic) + discretization.Unknowns(FieldKind.Electric) > 200_000);
        using var backend = new ManagedBackend(1);
        using var stepper = TimeSteppers.Create(discretization, backend, new());

        // At a share s of the limit the energy stays within 1 / (1 − s²) of its start.
        Assert.InRange(Growth(stepper, 0.998), 0, 1e3);
        Assert.InRange(Growth(stepper, 1.001), 1e6, double.MaxValue);
    }

    private static double Growth(ITimeStepper stepper, double share)
    {
        var random = new Random(1);
        stepper.Start(share * stepper.StableStep, _ => new(0, 0, random.NextDouble() - 0.5));
        double initial = stepper.MeasureEnergy().Field;
        stepper.Advance(400, wholeField: true);
        return stepper.MeasureEnergy().Field / initial;
    }

    // A grid of unit squares, with one odd place.
    private static WaveSystem Build(string kind, int side)
    {
        Mesh grid = MeshShapes.Rectangle(side, side, 1);
        var (random, place) = (new Random(1), new Point(14, 14));
        Medium[] extremes =
            [Medium.Vacuum, new(Matrix3.Isotropic(1e4), Matrix3.Identity), new(
                Matrix3.Isotropic(1e3), Matrix3.Isotropic(1e-4))];
        Medium light = new(Matrix3.Isotropic(0.01), Matrix3.Identity),
            fast = new(Matrix3.Identity, Matrix3.Isotropic(0.1845));
        Medium dip =
            new(Matrix3.Identity, new(at => Matrix3.Isotropic(1 - 0.8 * Math.Exp(-30 * (at - place).Dot(at - place)))));
        Mesh Moved(Func<Point, Point> move) => new(grid.Shape, [.. grid.Vertices.Select(move)], grid.CellVertices);
        Mesh mesh = kind switch
        {
            "rough" => Scenes.RoughSquare(side, 1, seed: 2),
            "graded" => Moved(at => new(Math.Pow(at.X, 2.5), Math.Pow(at.Y, 2.5))),
            "sliver" => Moved(at => (at - place).Length < 0.1 ? at + new Point(0.499, -0.499) : at),
            _ => grid,
        };
        Medium Of(int cell) => (kind, grid.Centre(cell) - place) switch
        {
            ("contrast", _) => extremes[random.Next(3)],
            ("formula", { Length: < 2 }) => dip,

            // Light cells draw the start vector, but their neighbours slow them: one plain-looking cell is 2.4% faster.
            ("hidden", var at) when (at - new Point(0.3, 0.4)).Length < 0.3 => fast,
            ("hidden", { Length: > 3 }) when cell % 2 == 0 => light,
            _ => Medium.Vacuum,
        };
        return WaveSystem
            .Uniform(mesh, Wall.Electric) with
        { Media = [.. Enumerable.Range(0, mesh.CellCount).Select(Of)] };
    }
}
