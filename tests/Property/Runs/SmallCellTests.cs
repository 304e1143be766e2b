using System.Globalization;
using System.Text.RegularExpressions;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Tests.Property.Core;
using KiteVerify.Verification.Cases;

namespace KiteVerify.Tests.Property.Runs;

/// <summary>How a run chooses its implicit cells, and what it says of them.</summary>
public sealed class SmallCellTests : IDisposable
{
    private static readonly Problem Graded = Cavity.LShape.With(2, gradeCorners: 8).Problem;

    private readonly ManagedBackend backend = new(1);

    public void Dispose() => backend.Dispose();

    [Fact]
    public void AQuasiUniformMeshStaysExplicit() => Assert.All(
        [Cavity.LShape.Problem, Cavity.TwoMaterials.Problem, Cavity.Disk.Problem, new(MeshShapes.Rectangle(1, 1, 0.1))],
        problem => Assert.Empty(Plan(problem, new(1000)).ImplicitCells));

    [Fact]
    public void TheSwitchAndTheFirstFormatKeepARunExplicit()
    {
        Schedule chosen = Plan(Graded, new(10)), without = Plan(Graded, new(10) { ImplicitCells = false });
        Assert.InRange(chosen.Gain, 128, 512);
        Assert.Equal(without.StableStep, chosen.ExplicitLimit, 1e-12);
        Assert.Empty(without.ImplicitCells);
        Assert.Empty(Plan(Graded with { Rules = Rules.Format1 }, new(10)).ImplicitCells);
    }

    [Fact]
    public void AGivenStepTakesTheCellsThatItNeedsUpToTheTypicalCellsLimit()
    {
        Schedule chosen = Plan(Graded, new(10));
        int Needed(double step) => Plan(Graded, new(10) { Step = step }).ImplicitCells.Count;
        Assert.Equal(0, Needed(chosen.ExplicitLimit));
        Assert.InRange(Needed(1.01 * chosen.ExplicitLimit), 1, 20);
        Assert.InRange(Needed(chosen.Step / 8), 20, Needed(chosen.Step) - 20);
        string refusal = Assert.Throws<InputException>(() => Needed(3 * chosen.Step)).Message;
        Assert.Contains("stability limit", refusal, StringComparison.Ordinal);
    }

    // Six digits are up to 5e-6 too large.
    [Theory]
    [InlineData(true, 4e-16)]
    [InlineData(true, 5e-6)]
    [InlineData(false, 4e-16)]
    [InlineData(false, 5e-6)]
    public void ALimitThatWasRoundedUpCountsAsTheLimit(bool implicitCells, double excess)
    {
        double limit = Plan(Graded, new(0) { ImplicitCells = false }).StableStep, step = (1 + excess) * limit;
        Schedule given = Plan(Graded, new(1000 * step) { Step = step, ImplicitCells = implicitCells });
        Assert.Empty(given.ImplicitCells);
        Assert.InRange(given.Step / limit, 0.999, 1 + 1e-12);
    }

    // Half the area has cells of half the step, and all of these are alike but for rounding.
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(0.7)]
    [InlineData(1.1)]
    public void EqualCellsAreTakenTogetherAtAnyScale(double h)
    {
        Problem problem = new(MeshShapes.Rectangle(4 * h, 3 * h, h))
        {
            Order = 1,
            Materials = [new("default") { Epsilon = 4 }],
        };
        WaveSystem system = Model.Create(problem).System;
        Medium[] media = [.. system.Media.Select(
            (medium, cell) => system.Mesh.Centre(cell).X < 2 * h ? Medium.Vacuum : medium)];
        var ranking = new CellRanking(system with { Media = media }, 1);
        Assert.Equal((12, 12), (ranking.Most, ranking.After(0)));
    }

    [Fact]
    public void ARunThatCannotHaveThemSaysWhatTheyWouldGain()
    {
        string? Missed(Problem problem, TimeSettings time) => new SmallCells(Model.Create(problem), time).Missed();
        Assert.Empty(Plan(Graded, new(10) { Order = 4 }).ImplicitCells);
        Assert.Contains("With time order 2", Missed(Graded, new(10) { Order = 4 }), StringComparison.Ordinal);
        Problem swapped = Graded with { Spaces = Spaces.Swapped };
        Assert.Contains("standard spaces", Missed(swapped, new(10)), StringComparison.Ordinal);
        Assert.Null(Missed(Graded, new(10)));
        Assert.Null(Missed(Graded with { GradeCorners = 0 }, new(10) { Order = 4 }));
    }

    // A metal sheet shuts the mode into the thin cells, a thousandth of the area. Its frequency is 1/2.
    [Fact]
    [Trait("Speed", "Slow")]
    public void AModeThatLivesInThemIsWarnedOfWithItsErrorAndARemedy()
    {
        Mesh grid = MeshShapes.Rectangle(1, 1, 0.25);
        Point[] vertices = Array.ConvertAll(grid.Vertices, at => at.X > 0.1 ? at - new Point(0.249, 0) : at);
        bool OnSheet(int edge) =>
            grid.Vertices[grid.Edges.From(edge)].X == 0.25 && grid.Vertices[grid.Edges.To(edge)].X == 0.25;
        IEnumerable<int> edges = Enumerable.Range(0, grid.Twins.Length).Where(OnSheet);
        Curve sheet = new(1, "sheet", [.. edges.Select(edge => new CurveEdge(edge, false))]);
        Problem problem = new(new Mesh(grid.Shape, vertices, grid.CellVertices) { Curves = [sheet] })
        {
            Order = 3,
            Boundaries = [new("sheet", "pec")],
            Initial = [new("Hz", (x, y) => x < 0.001 ? double.CosPi(y) : 0)],
            Probes = [new("probe", 0.0005, 0.1)],
            RingDown = new(0.4, 0.51),
        };
        Transient run = Transient.Run(problem, new(20), backend);
        Match said = Regex.Match(Assert.Single(run.Warnings), @"by up to (\S+) of.*step = (\S+) under");
        double Number(int group) => double.Parse(said.Groups[group].Value, CultureInfo.InvariantCulture);
        Assert.InRange((1 - 2 * run.Readings.Resonances[0].Frequency) / Number(1), 0.7, 1.3);

        Transient mended = Transient.Run(problem, new(20) { Step = Number(2) }, backend);
        Assert.Empty(mended.Warnings);
        Assert.Equal(0.5, mended.Readings.Resonances[0].Frequency, 1e-6);
    }

    [Fact]
    public void AThinLayerThatRunsThroughTheMatchedLayerDoesNotGrow()
    {
        Mesh grid = Scenes.RoughSquare(3, 0.5, seed: 1), plain = MeshShapes.Rectangle(3, 3, 0.5);
        Point[] vertices = [.. grid.Vertices.Zip(plain.Vertices, (rough, at) =>
            (at.Y is 1.5 or 2 ? at : rough) - new Point(0, at.Y > 1.9 ? 0.499 : 0))];
        Problem problem = new(new Mesh(grid.Shape, vertices, grid.CellVertices))
        {
            Order = 3,
            Pml = new(1),
            Initial = [new("Hz", (x, y) => Math.Exp(-9 * (Math.Pow(x - 1.4, 2) + Math.Pow(y - 1.3, 2))))],
        };
        Transient run = Transient.Run(problem, new(60), backend);
        Assert.InRange(run.Step, 5e-3, 1);
        Assert.InRange(run.FinalEnergy / run.InitialEnergy, 0, 1e-3);
    }

    private Schedule Plan(Problem problem, TimeSettings time)
    {
        using var run = new Simulation(Model.Create(problem), time, backend);
        return run.Schedule;
    }
}
