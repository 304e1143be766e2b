using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

public class SolidMeshTests
{
    [Fact]
    public void GmshsVolumesAndSurfacesKeepTheirNames()
    {
        Mesh mesh = MeshFile.Read(Repository.PathOf("tests/reference/meshes/two-bricks.msh"), Assert.Fail);
        Assert.Equal(["left", "right", "bottom"], mesh.Regions.Select(r => r.Name).Append(mesh.Curves.Single().Name));
        Assert.Equal(0.6 * 0.8 * 0.7, mesh.TotalArea(mesh.Regions[0].Cells), 1e-14);
        Assert.Equal(0.5 * 0.8 * 0.7, mesh.TotalArea(mesh.Regions[1].Cells), 1e-14);
        Assert.Equal(1.1 * 0.8, mesh.TotalLength(mesh.Curves[0]), 1e-14);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void TheBoxHasSixNamedSidesWithOutwardNormals(int levels)
    {
        Mesh mesh = Refinement.Uniform(MeshShapes.Box(1, 2, 3, 1.5), levels);
        Assert.Equal(24 << (3 * levels), mesh.CellCount);
        Assert.All(
            Enumerable.Range(0, mesh.CellCount), cell => Assert.Equal(6.0 / mesh.CellCount, mesh.Measure(cell), 1e-14));
        Assert.Equal(["left", "right", "front", "back", "bottom", "top"], mesh.Curves.Select(side => side.Name));
        Assert.Equal(mesh.Twins.Count(twin => twin < 0), mesh.Curves.Sum(side => side.Edges.Length));
        foreach (var (index, side) in mesh.Curves.Index())
        {
            int axis = index / 2;
            Assert.Equal(6.0 / (axis + 1), mesh.TotalLength(side), 1e-13);
            Assert.DoesNotContain(side.Edges, face => face.Reversed);
            Assert.All(
                side.Edges.SelectMany(face => mesh.VerticesOfFacet(face.Edge)),
                vertex => Assert.Equal(index % 2 * (axis + 1), mesh.Vertices[vertex][axis], 1e-15));
        }
    }

    [Theory]
    [InlineData("sphere", 4.0 / 3, 4)]
    [InlineData("pillbox", 1, 4)]
    [InlineData("thick-l", 3 / Math.PI, 14 / Math.PI)]
    public void TheExamplesHaveTheirVolumesAndAreas(string name, double volumeOverPi, double areaOverPi)
    {
        Mesh mesh = Example(name);
        Assert.Equal(1, mesh.TotalArea() / (Math.PI * volumeOverPi), 1e-5);
        Assert.Equal(1, mesh.Curves.Sum(mesh.TotalLength) / (Math.PI * areaOverPi), 1e-5);
        Assert.Empty(new Slivers(mesh).Cells);
    }

    [Fact]
    public void RefinedCellsStayOnTheirCurvedMap()
    {
        Mesh mesh = Example("pillbox"), fine = Refinement.Uniform(mesh);
        Assert.Equal(mesh.TotalArea(), fine.TotalArea(fine.Regions.Single().Cells), 1e-12);
        Assert.Equal(
            mesh.Curves.Select(mesh.TotalLength), fine.Curves.Select(fine.TotalLength),
            (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(4 * mesh.Twins.Count(twin => twin < 0), fine.Twins.Count(twin => twin < 0));
        Assert.Equal(mesh.Vertices.Length + Complexes.SolidEdges(mesh), fine.Vertices.Length);
        Assert.Contains("limit is", Assert.Throws<InputException>(() => Refinement.Uniform(mesh, 7)).Message);
    }

    [Fact]
    public void RefinementLetsNoShapeDecay()
    {
        Assert.Equal(45, new MeshQuality(Refinement.Uniform(MeshShapes.Box(1, 1, 1, 1), 3)).SmallestAngle, 1e-10);
        Mesh once = Refinement.Uniform(Cell(new(0.9, 0.1), new(0.7, 1.1), new(-0.2, 0.6, 0.5)));
        Assert.Equal(new MeshQuality(once).RadiusRatio, new MeshQuality(Refinement.Uniform(once, 3)).RadiusRatio, 1e-9);
    }

    [Fact]
    public void TheRegularAndTheRightTetrahedronHaveTheirKnownShapes()
    {
        var regular = TetrahedronShape.Of(Cell(new(0, 1, 1), new(1, 0, 1), new(1, 1, 0)), 0);
        Assert.Equal(1, regular.RadiusRatio, 1e-14);
        Assert.Equal(1, regular.Flatness, 1e-14);
        var right = new MeshQuality(Cell(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)));
        Assert.Equal(Math.Sqrt(3) - 1, right.RadiusRatio, 1e-14);
        Assert.Equal(double.RadiansToDegrees(Math.Atan(Math.Sqrt(2))), right.SmallestAngle, 1e-12);
        Assert.Equal(90, right.LargestAngle, 1e-12);
    }

    [Fact]
    public void ASliverCostsWhatTheWarningSays()
    {
        // The middle vertex moves most of the way to a face.
        MeshArrays box = MeshArrays.Of(MeshShapes.Box(2, 2, 2, 1));
        Point[] vertices = [.. box.Vertices];
        vertices[13] += 0.95 * new Point(0.5, -0.5);
        Model sound = Model.Create(new(box.ToMesh()));
        Model flawed = Model.Create(new((box with { Vertices = vertices }).ToMesh()));
        Assert.InRange(new Slivers(flawed.Mesh).StepFactor * Step(flawed) / Step(sound), 0.9, 1.1);
        Assert.Matches("slivers.*in 'domain' at.*OptimizeThreshold", Assert.Single(Advice.ForModel(flawed)));
        Assert.Empty(Advice.ForModel(sound));

        // In a slow enough material they cost nothing.
        int[] flat = [.. new Slivers(flawed.Mesh).Cells.Select(sliver => sliver.Cell)];
        var regions = new Dictionary<string, int[]> { ["slow"] = flat };
        Mesh filled = (box with { Vertices = vertices, Regions = regions }).ToMesh();
        Model slowed = Model.Create(new(filled) { Materials = [new("slow") { Epsilon = 100 }] });
        Assert.InRange(Slivers.Of(slowed.System).StepFactor * Step(slowed) / Step(sound), 0.9, 1.1);
        Assert.Empty(Advice.ForModel(slowed));

        static double Step(Model model)
        {
            using var backend = new ManagedBackend();
            using ITimeStepper stepper = TimeSteppers.Create(model.Discretize(backend), backend, new());
            return stepper.StableStep;
        }
    }

    [Fact]
    public void ArraysKeepTheNormalsOfSurfaces()
    {
        MeshArrays box = MeshArrays.Of(MeshShapes.Box(1, 1, 1, 1));
        MeshArrays With(params int[] face) => box with { Curves = new Dictionary<string, int[][]> { ["s"] = [face] } };
        Mesh inward = With(0, 1, 3).ToMesh(Assert.Fail);
        Assert.True(inward.Curves[0].Edges[0].Reversed);
        Assert.Equal(inward.Curves[0].Edges, MeshArrays.Of(inward).ToMesh().Curves[0].Edges);
        Assert.False(With(0, 3, 1).ToMesh().Curves[0].Edges[0].Reversed);
        Assert.Contains("no face of a cell", Assert.Throws<InputException>(() => With(0, 1, 2).ToMesh()).Message);
    }

    private static Mesh Cell(Point a, Point b, Point c) => new MeshArrays([default, a, b, c], [[0, 1, 2, 3]]).ToMesh();
}
