using KiteVerify.Formats.Meshes;
using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

/// <summary>Tetrahedra as meshers write them.</summary>
public sealed class SolidFileTests : IDisposable
{
    private const string Bricks = """
        SetFactory("OpenCASCADE"); Mesh.MeshSizeMin = 1;
        Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 2, 1, 1};

        """;

    private const string Fragments = "BooleanFragments{Volume{:}; Delete;}{}\n";
    private const string Floor = "Physical Surface(\"floor\", 7) = Surface In BoundingBox{-1, -1, -1, 4, 2, 0.1};\n";
    private const string Groups = "Physical Volume(\"a\", 5) = {1}; Physical Volume(\"b\", 6) = {2};\n" + Floor;
    private const string Corners = "0 0 0, 1 0 0, 0 1 0, 0 0 1";

    private readonly ScratchFolder scratch = new();
    private readonly List<string> warnings = [];
    private readonly List<string> notes = [];

    public void Dispose() => scratch.Dispose();

    // A node in the wrong place would bend a cell, and single precision must not.
    [Fact]
    public void EveryFormatAndOrderOfGmshGivesStraightCells()
    {
        (string File, string Settings)[] forms =
        [
            ("a.msh", "Mesh.MshFileVersion = 2.2;"),
            ("a.mesh", ""),
            ("a.vtk", ""),
            ("b.msh", "Mesh.MshFileVersion = 4.0; SetOrder 2;"),
            ("b.mesh", ""),
            ("b.vtk", ""),
            ("c.msh", "Mesh.MshFileVersion = 4.1; SetOrder 3; Mesh.SaveAll = 1;"),
            ("d.msh", "Mesh.Binary = 1; SetOrder 4;"),
            ("e.msh", "Mesh.MshFileVersion = 2.2; SetOrder 5; Mesh.SaveAll = 0;"),
            ("f.msh", "Mesh.SecondOrderIncomplete = 1; SetOrder 3;"),
            ("g.msh", "SetOrder 4;"),
        ];
        string saves = string.Concat(forms.Select(form => $"{form.Settings} Save \"{form.File}\";\n"));
        string script = $"{Bricks}{Fragments}{Groups}Mesh.SaveElementTagType = 2; Mesh 3;\n{saves}";
        RunTool("gmsh", scratch.Write("a.geo", script), "-");
        Assert.All(forms, form =>
        {
            Mesh mesh = MeshFile.Read(scratch.PathOf(form.File), Assert.Fail);
            Assert.Null(mesh.CurvedCells);
            Assert.Equal([5, 6], mesh.Regions.Select(region => region.Number));
            Assert.Equal(2, mesh.TotalArea(mesh.Regions[1].Cells), 1e-12);
            Assert.Equal(3, mesh.TotalLength(mesh.Curves.Single(surface => surface.Number == 7)), 1e-12);
        });
    }

    [Theory]
    [InlineData(4)]
    [InlineData(10)]
    public void NetgensTetrahedraAreMirroredAndNamed(int nodes)
    {
        // The middle of the edge from 3 to 4 is moved by d = 0.1 along x, which adds d/6 to the volume.
        Mesh mesh = Read($"""
            mesh3d
            dimension
            3
            surfaceelements
            1
            1 2 1 0 3 1 2 3
            volumeelements
            1
            1 {nodes} 1 2 3 4 5 6 7 8 9 10
            points
            10
            {"0 0 0, 0 1 0, 1 0 0, 0 0 1, 0 .5 0, .5 0 0, 0 0 .5, .5 .5 0, 0 .5 .5, .6 0 .5".Replace(", ", "\n")}
            materials
            1
            1 air
            bcnames
            1
            2 floor
            endmesh
            """);
        Assert.Equal(("air", "floor"), (mesh.Regions.Single().Name, mesh.Curves.Single().Name));
        Assert.Equal((nodes == 4 ? 1 : 1.1) / 6, mesh.TotalArea(), 1e-15);
        Assert.False(mesh.Curves[0].Edges.Single().Reversed);
    }

    [Fact]
    public void RoundedCoordinatesBendNoCell()
    {
        const string Nodes = "0 0 0, 1.23457 0 0.111111, 0 1 0, 0 0 1.33333, 0.617284 0 0.0555556, "
            + "0.617284 0.5 0.0555556, 0 0.5 0, 0 0 0.666667, 0 0.5 0.666667, 0.617284 0 0.722222";
        Assert.Null(Read(Msh(Nodes, "11 1 2 3 4 5 6 7 8 9 10")).CurvedCells);
    }

    [Theory]
    [InlineData("0 0 0, 1e-9 0 0, 0 1e-9 0, 0 0 1e-9", 1e-27)]
    [InlineData("1e6 0 0, 1e6 1e3 0, 1.001e6 0 0, 1e6 0 1e3, 5 5 5", 1e9)]
    public void UnitsOrientationRepeatsAndUnusedNodesMakeNoDifference(string nodes, double cube)
    {
        Mesh mesh = Read(Msh(nodes, "4 1 2 3 4, 4 2 1 3 4"));
        Assert.Equal((1, 4), (mesh.CellCount, mesh.Vertices.Length));
        Assert.Equal(1, 6 * mesh.TotalArea() / cube, 1e-12);
    }

    [Fact]
    public void DuplicateNodesMakeACrack()
    {
        Mesh mesh = Read(Msh($"{Corners}, 1 0 0, 0 1 0, 0 0 1, 1 1 1", "4 1 2 3 4, 4 5 6 7 8"), warn: warnings.Add);
        Assert.DoesNotContain(mesh.Twins, twin => twin >= 0);
        Assert.Matches("3 nodes are coincident.*BooleanFragments", warnings[0]);
    }

    [Theory]
    [InlineData("1 1 0", "4 1 2 3 4, 4 1 2 3 5", ":15: element 2 .*zero volume")]
    [InlineData("0.2 0.2 0.5", "4 1 2 3 4, 4 1 2 3 5", ":15: .*folded: elements 1 and 2")]
    [InlineData("0 0 -1, 0 0 -2", "4 1 2 3 4, 4 1 2 3 5, 4 1 2 3 6", ":17: .*3 cells share the face")]
    [InlineData("0 0 -1, 0.5 0.5 0", "4 1 2 3 4, 4 1 2 6 5, 4 1 6 3 5", ":15: .*not conforming: elements 1 and")]
    [InlineData("1 1 0, 0 0 -1", "4 1 2 3 4, 4 2 5 3 4, 4 1 2 5 6, 4 1 5 3 6", ":15: .*not conforming")]
    [InlineData(".1 .1 .1, .2 .1 .1, .1 .2 .1, .1 .1 .2", "4 1 2 3 4, 4 5 6 7 8", ":17: elements 1 and 2 overlap")]
    [InlineData(".2 .2 -1, .3 .2 -1, .2 .3 -1, .2 .2 2", "4 1 2 3 4, 4 5 6 7 8", ":17: elements 1 and 2 overlap")]
    [InlineData(Corners, "4 1 2 3 4, 4 5 6 7 8", ":17: elements 1 and 2 overlap")]
    [InlineData(".5 0 0, .1 .1 0, 0 .5 0, 0 0 .5, 0 .5 .5, .5 0 .5", "11 1 2 3 4 5 6 7 8 9 10", ":19: .*inverted")]
    [InlineData("1 1 1", "2 1 2 3, 2 1 2 4, 2 1 3 4, 2 2 3 4", "tetrahedra are missing.*gmsh -3")]
    [InlineData("1 1 1", "4 1 2 3 4, 6 1 2 3 4 5 5", ":15: .*prisms")]
    [InlineData("1 1 1", "4 1 2 3 4, 7 1 2 3 4 5", ":15: .*pyramids")]
    public void BadCellsAreRefusedByNameAndPlace(string moreNodes, string elements, string message) => Assert.Matches(
        message, Assert.Throws<InputException>(() => Read(Msh($"{Corners}, {moreNodes}", elements))).Message);

    [Fact]
    public void AVolumeInNoGroupIsKeptAndASheetHasItsNormal()
    {
        Mesh mesh = Draw(Bricks + Fragments + """
            Physical Volume("b") = {2}; Physical Surface("sheet") = {2}; Physical Surface("back") = {-2};
            """);
        Assert.Matches("volume 1 is in no Physical Volume.*kept", Assert.Single(warnings));
        Assert.Equal(3, mesh.TotalArea(), 1e-12);
        Assert.Equal(1, mesh.TotalLength(mesh.Curves[0]), 1e-12);

        // Each face is held by the cell that its normal leaves.
        double[] sides = [.. mesh.Curves.Select(surface =>
            surface.Edges.Select(face => Math.Sign(mesh.Centre(face.Edge / 4).X - 1)).Distinct().Single())];
        Assert.Equal(-sides[0], sides[1]);
    }

    [Fact]
    public void AFlatGroupOfASolidWithoutGroupsIsACrossSection()
    {
        Mesh mesh = Draw(Bricks + Fragments + Floor);
        Assert.Equal(3, mesh.TotalArea(), 1e-12);
        Assert.Equal(2, mesh.Dimension);
        Assert.Contains(warnings, warning => warning.Contains("For 3D, put the volumes in a Physical Volume"));
    }

    [Fact]
    public void VolumesThatWereNotJoinedAreRefused() => Assert.Matches(
        "not conforming.*BooleanFragments",
        Assert.Throws<InputException>(() => Draw(Bricks + "Box(3) = {0.2, 0.2, 1, 0.5, 0.5, 0.5};")).Message);

    [Fact]
    public void InvertedCellsAreMended()
    {
        Mesh mesh = Draw("""
            SetFactory("OpenCASCADE"); Mesh.ElementOrder = 3; Mesh.MeshSizeMax = 0.8;
            Box(1) = {-1, -1, -1, 2, 2, 2}; Sphere(2) = {0, 0, 0, 0.4};

            """ + Fragments);
        Assert.Matches("inverted.*MeshSizeFromCurvature", Assert.Single(notes.Concat(warnings)));
        Assert.Equal(1, mesh.Regions.Min(region => mesh.TotalArea(region.Cells)) / (4 * Math.PI / 3 * 0.064), 1e-2);
        Assert.Equal(8, mesh.TotalArea(), 1e-10);
    }

    [Fact]
    public void TheSolidsOfACadFileAreJoined()
    {
        RunTool("gmsh", scratch.Write("a.geo", Bricks), "-0", "-o", scratch.PathOf("a.step"));
        Mesh mesh = MeshFile.Read(scratch.PathOf("a.step"), Assert.Fail);
        Assert.Equal(2, mesh.Regions.Count);
        IEnumerable<int> boundary = Enumerable.Range(0, mesh.Twins.Length).Where(face => mesh.Twins[face] < 0);
        Assert.Equal(14, boundary.Sum(mesh.FacetMeasure), 1e-10);
    }

    private Mesh Draw(string script) =>
        MeshFile.Read(scratch.Write("a.geo", script), new MeshReading(warnings.Add, notes.Add));
}
