using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

public class RefinementTests
{
    [Theory]
    [InlineData(3, 42)]
    [InlineData(4, 21)]
    public void TheRectangleHasItsSizeAndSides(int corners, int cells)
    {
        Mesh mesh = MeshShapes.Rectangle(0.9, 2, 0.3, Shape(corners));
        Assert.Equal((cells, cells), (mesh.CellCount, MeshShapes.RectangleCells(0.9, 2, 0.3, Shape(corners))));
        Assert.Equal(1.8, mesh.TotalArea(Assert.Single(mesh.Regions).Cells), 1e-14);
        Assert.Equal(["bottom", "right", "top", "left"], mesh.Curves.Select(curve => curve.Name));
        Point[] sides = [new(0.9, 0), new(0, 2), new(-0.9, 0), new(0, -2)];
        Assert.Equal(sides, mesh.Curves.Select(mesh.Displacement), (a, b) => (a - b).Length < 1e-14);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void RefinementKeepsTheLShapeAndItsGroups(int corners)
    {
        Mesh fine = Refinement.Uniform(MeshShapes.LShape(2, 2, 0.4, Shape(corners)), 2);
        Assert.Equal(Refinement.CellCount(MeshShapes.LShapeCells(2, 2, 0.4, Shape(corners)), 2), fine.CellCount);
        Assert.Equal(1.0 / 12, fine.Curves.Worst(curve => curve.Edges.Worst(edge => fine.Length(edge.Edge))), 1e-14);
        AssertIsTheLShape(fine);
    }

    [Theory]
    [InlineData(3, 1.0)]
    [InlineData(3, 0.5)]
    [InlineData(4, 0.5)]
    public void EachLevelHalvesTheEdgesAtTheReentrantCorner(int corners, double h)
    {
        var (mesh, points) =
            CornerGrading.Grade(WaveSystem.Uniform(MeshShapes.LShape(2, 2, h, Shape(corners)), Wall.Electric), 9);
        Assert.Equal((default, Singularity.ReentrantCorner), (Assert.Single(points).Position, points[0].Kind));
        Assert.NotEmpty(mesh.Edges.Leaving(points[0].Vertex).ToArray());
        Assert.All(mesh.Edges.Leaving(points[0].Vertex).ToArray(),
            edge => Assert.InRange(mesh.Length(edge) * 512 / h, 1, 1.4143));
        AssertIsTheLShape(mesh);
    }

    [Fact]
    public void RefinementKeepsRegionsApart()
    {
        Mesh mesh = Refinement.Uniform(Example("two-material"));
        Assert.Equal(
            Enumerable.Range(0, mesh.CellCount).Where(cell => mesh.Centre(cell).X < 0.5), mesh.Regions[0].Cells);
    }

    [Fact]
    public void AnInclusionHasFourSingularCornersAndALayerNone()
    {
        Assert.Equal(
            [new(1, 1), new(2, 1), new(1, 2), new Point(2, 2)],
            Find(Singularity.MaterialCorner, Square(centre => centre is { X: > 1 and < 2, Y: > 1 and < 2 })));
        Assert.Empty(SingularPoints.Find(Square(centre => centre.X < 2)));
    }

    [Fact]
    public void AnInterfaceIsSingularWhereItMeetsAWallObliquely() =>
        Assert.Equal(
            [new(1, 0), new Point(4, 3)], Find(Singularity.MaterialCorner, Square(centre => centre.X - centre.Y > 1)));

    [Fact]
    public void ASheetHasATipButNoSingularFoot() =>
        Assert.Equal(
            [new Point(2, 3)], Find(Singularity.Tip, WithWalls(Wall.Electric, middle => middle is { X: 2, Y: < 3 })));

    [Fact]
    public void AChangeOfWallIsSingularOnASideButNotInARightAngle() =>
        Assert.Equal([new Point(3, 0)],
            Find(Singularity.WallChange, WithWalls(Wall.Magnetic, middle => middle is { X: < 3, Y: 0 })));

    [Fact]
    public void TheComplexesOfARingHaveEulerCharacteristicZero()
    {
        var complexes = new Complexes(Read(
            Msh("0 0 0, 9 0 0, 0 9 0, 1 1 0, 4 1 0, 1 4 0", "2 1 2 4, 2 2 5 4, 2 2 3 5, 2 3 6 5, 2 3 1 6, 2 1 4 6")));
        Assert.Equal(
            (new(6, 12, 6), new(12, 18, 6), new(24, 42, 18)), (complexes.Primal, complexes.Dual, complexes.Kites));
    }

    private static CellShape Shape(int corners) => corners == 3 ? CellShape.Triangle : CellShape.Parallelogram;

    // Each cell has a medium of its own: only the values may decide.
    private static WaveSystem Square(Func<Point, bool> isGlass)
    {
        Mesh mesh = MeshShapes.Rectangle(4, 4, 1);
        return WaveSystem.Uniform(mesh, Wall.Electric) with
        {
            Media = [.. Enumerable.Range(0, mesh.CellCount)
                .Select(cell => new Medium(Matrix3.Isotropic(isGlass(mesh.Centre(cell)) ? 4 : 1), Matrix3.Identity))],
        };
    }

    private static WaveSystem WithWalls(Wall wall, Func<Point, bool> atMiddle)
    {
        WaveSystem system = Square(_ => false);
        return system with
        {
            Walls =
                [.. system.Walls.Select((old, edge) =>
                    atMiddle(system.Mesh.Map(new(edge / 3, edge % 3, new(0.5, 0))).Position) ? wall : old)],
        };
    }

    private static IEnumerable<Point> Find(Singularity kind, WaveSystem system)
    {
        List<SingularPoint> points = SingularPoints.Find(system);
        Assert.All(points, point => Assert.Equal(kind, point.Kind));
        return points.Select(point => point.Position);
    }

    // A hanging node would add to the boundary, which the curves must cover exactly.
    private static void AssertIsTheLShape(Mesh mesh)
    {
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell => Assert.True(mesh.Area(cell) > 0));
        Assert.Equal(3, mesh.TotalArea(mesh.Regions[0].Cells), 1e-12);
        Assert.Equal([1, 1, 2, 2, 2], mesh.Curves.Select(curve => Math.Round(mesh.TotalLength(curve), 12)));
        Assert.Equal(0, (mesh.Displacement(mesh.Curves[4]) - new Point(1, 1)).Length, 1e-14);
        Assert.Equal(
            Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0),
            mesh.Curves.SelectMany(curve => curve.Edges).Select(edge => edge.Edge).Order());
    }
}
