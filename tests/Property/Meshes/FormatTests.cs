using System.IO.Compression;
using System.Text;
using KiteVerify.Formats.Meshes;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

public sealed class FormatTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Gmsh22)]
    [InlineData(Gmsh40)]
    [InlineData(Gmsh41)]
    [InlineData(Netgen)]
    [InlineData(Medit)]
    [InlineData(FreeFem)]
    [InlineData(Vtk)]
    public void EveryFormatIsReadHoweverItWasSaved(string text)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionMode.Compress))
        {
            zip.Write(Encoding.UTF8.GetBytes(text));
        }

        string[] texts =
            [text, text.TrimEnd(), "\uFEFF"
                + text, text.ReplaceLineEndings(" \r\n"), text.ReplaceLineEndings("\r"), text.Replace(' ', '\t')];
        foreach (byte[] bytes in texts.Select(Encoding.UTF8.GetBytes)
            .Append(Encoding.Unicode.GetBytes("\uFEFF" + text)).Append(zipped.ToArray()))
        {
            AssertIsTheSquare(ReadBytes(bytes));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BinaryVersion40IsReadInBothByteOrders(bool bigEndian) =>
        AssertIsTheSquare(ReadBytes(BinaryGmsh40(bigEndian)));

    [Theory]
    [InlineData("a.1.node")]
    [InlineData("a.1.ele")]
    public void TriangleIsReadFromEitherFile(string name)
    {
        scratch.Write("a.1.node", TriangleNodes);
        scratch.Write("a.1.ele", TriangleCells);
        AssertIsTheSquare(MeshFile.Read(scratch.PathOf(name), Assert.Fail));
    }

    [Theory]
    [InlineData("a.poly", "0 2 0 1\n1 1\n0 0 1 7\n0\n")]
    [InlineData("a.edge", "2 1\n0 0 1 7\n1 0 2 0\n")]
    public void TriangleSegmentsComeBeforeNodeMarkers(string name, string segments)
    {
        scratch.Write("a.ele", TriangleCells);
        scratch.Write(name, segments);
        AssertIsTheSquare(
            MeshFile.Read(scratch.Write("a.node", "4 2 0 1\n0 0 0 1\n1 1 0 2\n2 1 1 3\n3 0 1 3\n"), Assert.Fail));
    }

    [Fact]
    public void NamesThatAreNotUtf8AreWindows1252() =>
        Assert.Equal(
            "cœur é", ReadBytes(Encoding.Latin1.GetBytes(Gmsh22.Replace("glass", "c\u009cur é"))).Regions[0].Name);

    [Fact]
    public void NetgenEdgeDescriptorsCountFromZero() =>
        AssertIsTheSquare(Read(Netgen.Replace("gi2\n1\n7 0 1 2 -1 -1 1 0 1 0 1 1", "gi3\n1\n1 2 -1 -1 0 1 6")));

    [Theory]
    [InlineData("msh22", "-bin")]
    [InlineData("msh22", "-save_parametric")]
    [InlineData("msh40", "-save_parametric")]
    [InlineData("msh41", "-bin -save_parametric")]
    [InlineData("msh41", "-bin -part 3")]
    [InlineData("msh41", "-order 4")]
    public void WhatGmshWritesIsRead(string format, string options)
    {
        string path = scratch.PathOf("out.msh");
        RunTool(
            "gmsh",
            [Repository.PathOf("examples/meshes/two-material.geo"), "-2", "-format", format, "-o", path,
             .. options.Split(' ')]);
        Mesh mesh = MeshFile.Read(path, Assert.Fail);
        Assert.Equal(["left", "right"], mesh.Regions.Select(region => region.Name));
        Assert.All(mesh.Regions, region => Assert.Equal(0.5, mesh.TotalArea(region.Cells), 1e-12));
        Assert.All(mesh.Regions[0].Cells, cell => Assert.InRange(mesh.Centre(cell).X, 0, 0.5));
        Assert.Equal(4, mesh.TotalLength(Assert.Single(mesh.Curves)), 1e-12);
        Assert.Null(mesh.CurvedCells);
    }

    [Fact]
    public void AGeoFileIsMeshedWhateverItsName()
    {
        const string Name = "-o a b; $(c) 'd'.geo";
        string geometry = File.ReadAllText(Repository.PathOf("examples/meshes/l-shape.geo"));
        Assert.Equal(3, MeshFile.Read(scratch.Write(Name, geometry), Assert.Fail).TotalArea(), 1e-12);
        Assert.Equal([Name], Directory.GetFiles(scratch.Path).Select(Path.GetFileName));
    }

    [Fact]
    public void GmshsErrorIsPassedOn() => Assert.Matches(
        "a.geo: Gmsh could not.*line 2: syntax error",
        Assert.Throws<InputException>(() => Read("h = 1;\nPoint(1) = {0, 0;\n", "a.geo")).Message);

    internal static byte[] BinaryGmsh40(bool bigEndian)
    {
        object[] box = [0.0, 0.0, 0.0, 1.0, 1.0, 0.0];
        object[] items =
        [
            "$MeshFormat\n4 1 8\n", 1, "\n$EndMeshFormat\n$Entities\n", 0L, 1L, 1L, 0L, 1, .. box, 1L, 7,
            0L, 3, .. box, 1L, 5, 0L,
            "\n$EndEntities\n$Nodes\n", 1L, 4L, 3, 2, 0, 4L, 1, 0.0, 0.0, 0.0, 2, 1.0, 0.0, 0.0, 3, 1.0,
            1.0, 0.0, 4, 0.0, 1.0, 0.0,
            "\n$EndNodes\n$Elements\n", 2L, 3L, 1, 1, 1, 1L, 1, 1, 2, 3, 2, 2, 2L, 2, 1, 2, 3, 3, 1, 3, 4,
            "\n$EndElements\n",
        ];
        return [.. items.SelectMany(item => item switch
        {
            int number => Ordered(BitConverter.GetBytes(number)),
            long size => Ordered(BitConverter.GetBytes(size)),
            double real => Ordered(BitConverter.GetBytes(real)),
            _ => Encoding.ASCII.GetBytes((string)item),
        })];

        IEnumerable<byte> Ordered(IEnumerable<byte> bytes) => bigEndian ? bytes.Reverse() : bytes;
    }

    private Mesh ReadBytes(byte[] bytes)
    {
        File.WriteAllBytes(scratch.PathOf("mesh"), bytes);
        return MeshFile.Read(scratch.PathOf("mesh"), Assert.Fail);
    }

    private static void AssertIsTheSquare(Mesh mesh)
    {
        Assert.Equal([new(0, 0), new(1, 0), new(1, 1), new Point(0, 1)], mesh.Vertices);
        Assert.Equal([0, 1, 2, 0, 2, 3], mesh.CellVertices);
        Assert.Equal(5, Assert.Single(mesh.Regions).Number);
        Assert.Equal([0, 1], mesh.Regions[0].Cells);
        Assert.Equal(7, Assert.Single(mesh.Curves).Number);
        Assert.Equal([new CurveEdge(0, false)], mesh.Curves[0].Edges);
    }
}
