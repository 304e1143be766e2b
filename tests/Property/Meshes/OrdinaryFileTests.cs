using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

public class OrdinaryFileTests
{
    [Theory]
    [InlineData(1e-9, 0, 0)]
    [InlineData(1e-9, 1e-3, 1e-7)]
    [InlineData(1e3, -5e6, 120)]
    public void ScaleOffsetHeightAndUnusedNodesDoNotMatter(double size, double offset, double z)
    {
        double far = offset + size;
        Mesh mesh = Read(Msh(
            $"9 9 9, {offset} 0 {z}, {far} 0 {z}, {far} {size} {z}, {offset} {size} {z}", "2 2 3 4, 2 2 5 4, 15 1"));
        Assert.Equal(4, mesh.Vertices.Length);
        Assert.Equal(1, mesh.TotalArea() / (size * size), 1e-9);
    }

    [Fact]
    public void AnElementSavedUnderTwoGroupsIsOneCellInBoth()
    {
        Mesh mesh = Read(Gmsh22.Replace("3\n1 1 2 7", "6\n4 2 2 6 1 4 3 1\n5 1 2 7 1 2 1\n6 1 2 8 1 1 2\n1 1 2 7"));
        Assert.Equal(2, mesh.CellCount);
        Assert.Equal(
            [("glass", 1), ("6", 0.5)], mesh.Regions.Select(region => (region.Label, mesh.TotalArea(region.Cells))));
        Assert.Equal([("bottom", 1), ("8", 1)], mesh.Curves.Select(curve => (curve.Label, curve.Edges.Length)));
    }

    [Fact]
    public void NamesKeepSpacesAndAccentsButNoTerminalEscapes()
    {
        Mesh mesh = Read(Gmsh22.Replace("glass", "cœur n° 1 #2").Replace("bottom", "a\u001b[2J"));
        Assert.Equal(("cœur n° 1 #2", "a?[2J"), (mesh.Regions[0].Name, mesh.Curves[0].Name));
    }

    [Fact]
    public void UnknownSectionsAreSkipped() => Assert.Equal(
        2, Read(Gmsh22.Replace("$Nodes", "$Notes\nsee $Nodes\n$Elements\n$EndNotes\n$Nodes")
            + "$Periodic\n0\n$EndPeriodic\n").CellCount);

    [Fact]
    public void CellsOutsideAllGroupsAreKept()
    {
        Mesh mesh = Read(Gmsh22.Replace("3 2 2 5", "3 2 2 0"));
        Assert.Equal(2, mesh.CellCount);
        Assert.Equal([0], Assert.Single(mesh.Regions).Cells);
    }

    [Fact]
    public void WithoutPhysicalGroupsTheEntitiesServe() =>
        Assert.Equal("3", Assert.Single(Read(Gmsh40.Replace("1 5 0", "0 0")).Regions).Label);

    [Fact]
    public void AnInteriorCurveKeepsItsDirection()
    {
        Mesh mesh = Read(Gmsh22.Replace("7 1 1 2", "7 1 3 1"));
        Assert.True(mesh.Twins[mesh.Curves[0].Edges[0].Edge] >= 0);
        Assert.Equal(new(-1, -1), mesh.Displacement(mesh.Curves[0]));
    }

    [Theory]
    [InlineData("3 1 2 3 4")]
    [InlineData("3 1 4 3 2")]
    [InlineData("16 1 2 3 4 5 6 7 8")]
    public void ParallelogramsAreRead(string element)
    {
        Mesh mesh = Read(Msh("0 0 0, 2 0 0, 3 1 0, 1 1 0, 1 0 0, 2.5 0.5 0, 2 1 0, 0.5 0.5 0", element));
        Assert.Equal((CellShape.Parallelogram, 2), (mesh.Shape, mesh.TotalArea()));
    }

    [Theory]
    [InlineData("3 1 2 3 4")]
    [InlineData("3 2 1 4 3, 3 1 2 3 4")]
    public void AQuadrilateralIsCutThroughItsHollowCorner(string elements)
    {
        var notes = new List<string>();
        Mesh mesh = Read(Msh("0 0 0, 2 -1 0, 1 0 0, 2 1 0", elements), warn: notes.Add);
        Assert.Equal((2, 1), (mesh.CellCount, mesh.TotalArea()));
        Assert.Contains("split into two triangles", Assert.Single(notes));
    }

    [Fact]
    public void ACrackIsKeptWithAWarning()
    {
        var warnings = new List<string>();
        Mesh mesh = Read(Msh("0 0 0, 1 0 0, 0 1 0, -1 0 0, 0 -1 0, 1 0 0", "2 1 2 3, 2 1 3 4, 2 1 4 5, 2 1 5 6"),
            warn: warnings.Add);
        Assert.Equal(6, mesh.Vertices.Length);
        Assert.Matches(@"a.msh: .*coincident.*\(1, 0\)", Assert.Single(warnings));
    }

    [Fact]
    public void DisconnectedPartsAreKeptWithAWarning() =>
        AssertWarns(Msh("0 0 0, 1 0 0, 0 1 0, 2 0 0, 3 0 0, 2 1 0", "2 1 2 3, 2 4 5 6"), "2 disconnected parts");

    [Theory]
    [InlineData(Gmsh22, "7 1 1 2", "7 1 2 4", "curve \"bottom\" are not edges")]
    [InlineData(Gmsh22, "2 5 \"glass\"", "2 6 \"glass\"", "region \"glass\" has no cells")]
    [InlineData(Netgen, "materials", "identifications\n2\n1 2 1\n2 3 1\nmaterials", "periodic")]
    [InlineData(Netgen, "endmesh", "curvedelements\n2\nendmesh", "curvedelements are ignored")]
    [InlineData(Medit, "End", "", "may be truncated")]
    public void WhatIsNotHonouredGetsAWarning(string text, string old, string changed, string warning) =>
        AssertWarns(text.Replace(old, changed), warning);

    private static void AssertWarns(string text, string warning)
    {
        var warnings = new List<string>();
        Assert.Equal(2, Read(text, warn: warnings.Add).CellCount);
        Assert.Contains(warning, Assert.Single(warnings));
    }
}
