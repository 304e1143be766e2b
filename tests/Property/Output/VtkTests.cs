using System.Text.Json;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Output;

/// <summary>VTK itself reads the files and evaluates its cells between their nodes.</summary>
public sealed class VtkTests : IDisposable
{
    private static readonly VtkFields Names =
        new("E <&>", "Hz", value => value with { Magnetic = -2 * value.Magnetic }) { MagneticUnit = "A/m" };

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void PolynomialsWithAJumpAreExactInsideCells()
    {
        Mesh triangles = Example("two-material"), squares = MeshShapes.Rectangle(1, 1, 0.5, CellShape.Parallelogram);
        (Mesh Mesh, int Order)[] cases =
            [(triangles, 0), (triangles, 1), (triangles, 4), (squares, 3), (MeshShapes.Rectangle(1, 1, 1), 12)];
        Seen[] seen =
            ReadWithVtk([.. cases.Select(one => Write($"p{one.Order}", one.Mesh, one.Order, Polynomial(one.Order)))]);
        foreach (var ((mesh, order), file) in cases.ZipExactly(seen))
        {
            Assert.Equal("A/m", file.Unit);
            AssertShows(file, mesh, Polynomial(order));
        }
    }

    // x + 2y and its gradient lie in the spaces of a cell whose geometry has their order.
    [Fact]
    public void CurvedCellsKeepTheirShape()
    {
        Mesh disk = Example("disk");
        Func<int, Point, FieldValue> linear = (_, at) => new(1, 2, at.X + 2 * at.Y);
        Seen seen = ReadWithVtk(Write("disk", disk, 5, linear))[0];
        AssertShows(seen, disk, linear);
        IEnumerable<Point> expected = Enumerable.Range(0, 3 * disk.CellCount)
            .Select(kite => disk.Map(new(kite / 3, kite % 3, disk.Shape.FromUnitSquare(0.13, 0.71))).Position);
        Assert.Equal(expected, seen.Samples.Chunk(2).Select(pair => new Point(pair[0][1], pair[0][2])),
            (a, b) => (a - b).Length < 1e-13);
    }

    [Fact]
    public void PiecesJoinUpThoughARankHasNoCells()
    {
        Mesh mesh = Example("two-material");
        int[] owners = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => 1 + cell % 2)];
        string[] files =
            [.. Enumerable.Range(0, 3).Select(rank => Write("part", mesh, 2, Polynomial(2), new(owners, rank, 3)))];
        AssertShows(ReadWithVtk(Assert.Single(files.Distinct()))[0], mesh, Polynomial(2));
    }

    [Fact]
    public void TheCollectionNamesItsFilesRelativelyAndKeepsEveryDigit()
    {
        string path = scratch.PathOf("fields.pvd");
        (double, string)[] snapshots = [(0, scratch.PathOf("a & b.vtu")), (1e-15 / 3, scratch.PathOf("sub/c.vtu"))];
        Assert.Empty(PvdFile.Read(path));
        PvdFile.Write(path, snapshots);
        Assert.Contains("file=\"a &amp; b.vtu\"", File.ReadAllText(path));
        Assert.Equal(snapshots, PvdFile.Read(path));
        Assert.Throws<InputException>(() => PvdFile.Read(scratch.Write("cut.pvd", File.ReadAllText(path)[..150])));
    }

    private static Func<int, Point, FieldValue> Polynomial(int order) =>
        (region, at) =>
            new(region * Math.Pow(at.Y, order), Math.Pow(at.X - at.Y, order),
                region + Math.Pow(0.7 * at.X + 0.3 * at.Y, order));

    private string Write(
        string name, Mesh mesh, int order, Func<int, Point, FieldValue> ofRegion, CellPartition partition = null)
    {
        var discretization = new Discretization(
            WaveSystem.Uniform(mesh, Wall.Magnetic), Elements.Standard(mesh.Shape, order),
            partition ?? CellPartition.Whole(mesh));
        int[] regions = mesh.RegionOfCells();
        var fields =
            new ProjectedFields(discretization, (cell, at) => ofRegion(mesh.Regions[regions[cell]].Number, at));
        return VtuFile.Write(scratch.PathOf(name), fields, Names);
    }

    private static Seen[] ReadWithVtk(params string[] files) =>
        JsonSerializer.Deserialize<Seen[]>(
            RunTool("/usr/bin/python3", [Repository.PathOf("tests/Property/Output/read_vtk.py"), .. files]));

    private static void AssertShows(Seen seen, Mesh mesh, Func<int, Point, FieldValue> ofRegion)
    {
        Assert.Equal(2 * mesh.CellVertices.Length, seen.Samples.Length);
        foreach (double[] sample in seen.Samples)
        {
            var ((x, y), (_, _, scalar)) = ofRegion((int)sample[0], new(sample[1], sample[2]));
            Assert.Equal([x, y, -2 * scalar], sample[3..], (a, b) => Math.Abs(a - b) < 1e-10);
        }
    }

    private sealed record Seen(string Unit, double[][] Samples);
}
