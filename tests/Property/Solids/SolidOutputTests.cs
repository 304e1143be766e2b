using System.Text.Json;
using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Solids;

/// <summary>VTK files and pictures of fields on tetrahedra.</summary>
public sealed class SolidOutputTests
{
    private static readonly Mesh Cube = MeshShapes.Box(1, 1, 1, 1);

    // The cube, with its top bent into z = 1 + xy / 4.
    private static readonly Mesh Bent = new(Cube.Shape, [.. Cube.Vertices.Select(Bend)], Cube.CellVertices)
    {
        CurvedCells = [.. Enumerable.Range(0, Cube.CellCount).Select(
            cell => CurvedCell.Interpolate(3, xi => Bend(Cube.Map(new(cell, 0, xi)).Position), 3))],
    };

    // VTK evaluates its cells between their nodes, where a node out of order would show.
    [Fact]
    public void VtkSeesBothFieldsInsideItsHexahedra()
    {
        using var scratch = new ScratchFolder();
        using var backend = new ManagedBackend(1);
        (Mesh Mesh, int Order, double Tolerance)[] cases = [(Cube, 3, 1e-10), (Cube, 4, 1e-10), (Bent, 5, 1e-4)];
        string[] files = Array.ConvertAll(cases, one =>
        {
            var problem = new Problem(one.Mesh)
            {
                Order = one.Order,
                Boundaries = [new("default", "pmc")],
                Initial = [new("Ex", (_, y, z) => y * z), new("Ez", (x, _, _) => x), new("Hy", (x, _, z) => x - 2 * z)],
            };
            using var run = Transient.Start(problem, new(0), backend);
            return VtkFile.Write(scratch.PathOf($"{one.Order}"), run.Fields());
        });
        string output =
            RunTool("/usr/bin/python3", [Repository.PathOf("tests/Property/Solids/read_hexahedra.py"), .. files]);
        double[][][] read = JsonSerializer.Deserialize<double[][][]>(output);
        foreach (var ((mesh, _, tolerance), samples) in cases.ZipExactly(read))
        {
            Assert.Equal(4 * mesh.CellCount, samples.Length);
            foreach (var (kite, sample) in samples.Index())
            {
                Point at = mesh.Map(new(kite / 4, kite % 4, CornerCube.Map(new(0.13, 0.71, 0.42)).Position)).Position;
                double[] expected = [at.X, at.Y, at.Z, at.Y * at.Z, 0, at.X, 0, at.X - 2 * at.Z, 0];
                Assert.Equal(expected, sample, (a, b) => Math.Abs(a - b) < tolerance);
            }
        }
    }

    [Fact]
    public void ASliceFindsEachPixelInItsCurvedCell()
    {
        var slice = new Slice(Bent, Bent.BoundingBox(), axis: 1, at: 0.8);
        var view = new Viewport(slice.Box.Min, slice.Box.Max, 40, 40);
        double[,] heights = slice.Paint(view, at => Bent.Map(at).Position.Z).Values;
        for (int pixel = 0; pixel < heights.Length; pixel++)
        {
            var (x, z) = view.At(pixel / 40, pixel % 40);
            if (Math.Abs(z - 1 - 0.2 * x) > 1e-3)
            {
                Assert.Equal(z < 1 + 0.2 * x ? z : double.NaN, heights[pixel / 40, pixel % 40], 1e-4);
            }
        }

        Point[] top = [.. Enumerable.Range(0, 24).Where(facet => Bent.Twins[facet] < 0).SelectMany(slice.Trace)
            .SelectMany(ends => ends).Where(at => at is { X: > 0.01 and < 0.99, Y: > 0.5 })];
        Assert.NotEmpty(top);
        Assert.All(top, at => Assert.Equal(1 + 0.2 * at.X, at.Y, 3e-3));
    }

    [Fact]
    public void TheChosenPlaneIsNoNodeOfTheField()
    {
        Mesh box = MeshShapes.Box(3, 2, 1, 0.25);
        string Chosen(Func<Point, double> field, PictureStyle style = null) =>
            SliceChoice.For(box, style ?? new(), at => field(box.Map(at).Position)).Name;
        Assert.Equal("z = 0.5", Chosen(_ => 1));
        Assert.Equal("y = 1", Chosen(at => double.SinPi(2 * at.Z)));
        Assert.Equal("z = 0.25", Chosen(at => double.SinPi(2 * at.Z) * double.SinPi(at.Y) * double.SinPi(at.X / 1.5)));
        Assert.Equal("x = 0.7", Chosen(_ => 1, new() { Cut = "x", CutAt = 0.7 }));

        string OfRun(Problem problem) => SliceChoice.ForDrive(Model.Create(problem), new()).Name;
        var wave = Excitation.Separable((_, _, z) => double.SinPi(2 * z), Math.Sin);
        Assert.Equal("z = 0.3", OfRun(new(box) { Sources = [Current.AtPoint(1, 1, 0.3, "My", wave)] }));
        Assert.Equal("y = 1", OfRun(new(box) { Sources = [Current.OnCurve("left", "Jy", wave)] }));
        Assert.Equal("y = 1", OfRun(new(box) { Initial = [new("Hx", (_, _, z) => z - 0.5)] }));
    }

    private static Point Bend(Point at) => at with { Z = at.Z * (1 + at.X * at.Y / 4) };
}
