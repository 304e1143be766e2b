using KiteVerify.Formats.Meshes;
using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Exact;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

/// <summary>A .geo file gives what it draws.</summary>
public sealed class GeometryTests : IDisposable
{
    internal const string Squares = """
        SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.2;
        Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
        BooleanFragments{Surface{:}; Delete;}{}
        Physical Surface("b", 12) = {2};

        """;

    internal const string Groups = """
        Physical Surface("a", 11) = {1};
        Physical Curve("left", 13) = Curve In BoundingBox{-0.1, -0.1, -1, 0.1, 1.1, 1};

        """;

    internal static readonly double[] RectangleSpectrum = [0, Math.PI * Math.PI / 4, Math.PI * Math.PI];

    private const string Disk = "SetFactory(\"OpenCASCADE\");\nDisk(1) = {0, 0, 0, 1};\n";

    private const string Coated = """
        SetFactory("OpenCASCADE"); Mesh.ElementOrder = 3; Mesh.MinimumCirclePoints = 4;
        Rectangle(1) = {-3, -3, 0, 6, 6}; Disk(2) = {0, 0, 0, 2}; Disk(3) = {0, 0, 0, 2.02};
        BooleanFragments{Surface{:}; Delete;}{}
        Physical Surface("coat") = {4}; Physical Surface("rest") = {2, 3};

        """;

    private readonly ScratchFolder scratch = new();
    private readonly List<string> warnings = [];
    private readonly List<string> notes = [];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AMeshIsKeptOnlyForTheSameScriptThatReadsNothingElse()
    {
        string folder = scratch.PathOf("kept");
        double Width(string script) => MeshFile.Read(
            scratch.Write("a.geo", script), new MeshReading { KeptMeshes = folder }).BoundingBox().Max.X;
        static string Box(string width) => $"SetFactory(\"OpenCASCADE\"); Rectangle(1) = {{0, 0, 0, {width}, 1}};\n";

        Assert.Equal(1, Width(Box("1")));
        string first = Assert.Single(Directory.GetFiles(folder));
        Assert.Equal(2, Width(Box("2")));

        // Another script's mesh in its place shows that the file is read, and a damaged one is not.
        File.Copy(Directory.GetFiles(folder).Single(file => file != first), first, overwrite: true);
        Assert.Equal(2, Width(Box("1")));
        File.WriteAllBytes(first, File.ReadAllBytes(first)[..^1]);
        Assert.Equal(1, Width(Box("1")));

        foreach (int width in (int[])[3, 4])
        {
            scratch.Write("w.geo", $"w = {width};\n");
            Assert.Equal(width, Width("Include \"w.geo\";\n" + Box("w")));
        }
    }

    [Fact]
    public void ALastLineNeedsNoNewline() => AssertSpectrum(
        DiskSpectrum.Lowest(2, ScalarWall.Neumann),
        new(Draw(Disk + "Mesh.MeshSizeMax = 0.4; Mesh.ElementOrder = 4;")),
        1e-7);

    [Fact]
    public void NorDoesThatOfAnIncludedFile()
    {
        Directory.CreateDirectory(scratch.PathOf("é parts"));
        scratch.Write("é parts/width.geo", "w = 1; Include \"height.txt\"; w = 2;");
        scratch.Write("é parts/height.txt", "h = 1; // Include \"absent\";\nh = 2; h = 3;");
        scratch.Write("factory.geo", "SetFactory(\"OpenCASCADE\");\n");
        const string Script = """
            Include "é parts/width.geo";
            Include StrCat(CurrentDirectory, "factory.geo");
            Include StrCat("factory", ".geo");
            Rectangle(1) = {0, 0, 0, w, h};

            """;
        Assert.Equal(6, Draw(Script).TotalArea(), 1e-12);
        Assert.Empty(warnings);
    }

    [Fact]
    public void SaveAllKeepsTheGroups()
    {
        Mesh mesh = Draw(Squares + Groups + "Mesh.SaveAll = 1; Mesh.MshFileVersion = 2.2;\n");
        Assert.Equal("left", Assert.Single(mesh.Curves).Name);
        AssertSpectrum([0, 0.91262984, 2.9812457], new(mesh) { Materials = [new("b") { Epsilon = 4 }] }, 1e-8);
        Assert.Empty(warnings);
    }

    [Fact]
    public void ASurfaceInNoGroupIsKeptWithAWarning()
    {
        Mesh mesh = Draw(Squares);
        Assert.Matches("surface 1 is in no Physical Surface.*kept", Assert.Single(warnings));
        Assert.Equal(1, mesh.TotalArea(Assert.Single(mesh.Regions).Cells), 1e-12);
        AssertSpectrum(RectangleSpectrum, new(mesh), 1e-9);
    }

    [Fact]
    public void AMeshThatWasSavedWithoutItSaysSo()
    {
        RunTool("gmsh", scratch.Write("a.geo", Squares), "-2");
        MeshFile.Read(scratch.PathOf("a.msh"), warnings.Add);
        Assert.Matches("surface 1 is in no Physical Surface.*missing", Assert.Single(warnings));
    }

    [Fact]
    public void ARunFromFormat1KeepsTheMeshThatItHad() =>
        Assert.Equal(1, Draw(Squares, Rules.Format1).TotalArea(), 1e-12);

    [Fact]
    public void ALeftoverThatLiesOnOtherSurfacesIsLeftOut()
    {
        Assert.Equal(2, Draw(Squares + Groups + "Disk(9) = {1, 0.5, 0, 0.3};\n").TotalArea(), 1e-12);
        Assert.Matches("surface 9 .*left out", Assert.Single(warnings));
    }

    [Fact]
    public void GroupsOfCurvesAloneLoseNoSurface()
    {
        Mesh mesh = Draw(Disk + "Physical Curve(\"rim\") = {1};\n");
        Assert.Equal(("1", "rim"), (Assert.Single(mesh.Regions).Label, Assert.Single(mesh.Curves).Label));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("Mesh.MeshSizeMax = 1.1;", "MeshSizeFromCurvature")]
    [InlineData("Mesh.MeshSizeMax = 1; Transfinite Curve{Abs(Boundary{Surface{4};})} = 17;", "HighOrderOptimize")]
    public void InvertedCellsAreMendedAndTheCurvesKept(string sizes, string remedy)
    {
        Assert.Contains(
            "inverted", Assert.Throws<InputException>(() => Draw($"{Coated}{sizes}\n", Rules.Format1)).Message);
        Mesh mesh = Draw($"{Coated}{sizes}\n");
        Assert.Contains(remedy, Assert.Single(notes.Concat(warnings)));
        Assert.Equal(Math.PI * (2.02 * 2.02 - 4), mesh.TotalArea(mesh.Regions[0].Cells), 2e-5);
    }

    [Theory]
    [InlineData("Recombine Surface{:};", "quadrilaterals are split")]
    [InlineData("Recombine Surface{2}; ReverseMesh Surface{2}; Mesh.ElementOrder = 2;", "quadrilaterals are split")]
    [InlineData("Rotate{{1, 0, 0}, {0, 1, 0}, Pi / 2}{Surface{:};}", "(x, z) is taken as (x, y)")]
    [InlineData("Rotate{{1, 1, 1}, {0, 0, 0}, 2 * Pi / 3}{Surface{:};}", "(y, z) is taken as (x, y)")]
    public void OtherCellsAndPlanesAreTakenWithANote(string change, string note)
    {
        Mesh mesh = Draw($"{Squares}Physical Surface(\"a\") = {{1}};\n{change}\n");
        Assert.Contains(note, Assert.Single(notes));
        Assert.Equal((0, CellShape.Triangle, null), (warnings.Count, mesh.Shape, mesh.CurvedCells));
        Assert.Equal(1, mesh.TotalArea(mesh.Regions[0].Cells), 1e-12);
        Assert.All(mesh.Regions[0].Cells, cell => Assert.InRange(mesh.Centre(cell).X, 1, 2));
        AssertSpectrum(RectangleSpectrum, new(mesh), 1e-9);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Mesh.SecondOrderIncomplete = 1; ReverseMesh Surface{1};")]
    public void CurvedQuadrilateralsStayCurved(string options)
    {
        Mesh mesh = Draw($"{Disk}Mesh.RecombineAll = 1; Mesh.MeshSizeMax = 0.4; Mesh.ElementOrder = 4; {options}\n");
        AssertSpectrum(DiskSpectrum.Lowest(3, ScalarWall.Neumann), new(mesh), 1e-7);
    }

    [Theory]
    [InlineData("brep")]
    [InlineData("step")]
    public void CadFilesAreMeshed(string format)
    {
        RunTool("gmsh", scratch.Write("a.geo", Squares), "-0", "-o", scratch.PathOf($"a.{format}"));
        Assert.Equal(2, MeshFile.Read(scratch.PathOf($"a.{format}")).TotalArea(), 1e-12);
    }

    private Mesh Draw(string script, Rules rules = Rules.Current) =>
        MeshFile.Read(scratch.Write("a.geo", script), new MeshReading(warnings.Add, notes.Add, rules));
}
