using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

public class RefusalTests
{
    [Theory]
    [InlineData("0 0 0, 1 0 0, 0 1 0, 0 0 1", "2 1 2 4, 5 1 2 3 4", "a.msh:14: .*hexahedra.*Recombine")]
    [InlineData("0 0 0, 1 0 0, 0 1 1e-3", "2 1 2 3", @"not planar.*z is not constant.*\(0, 1\) in element 1")]
    [InlineData("0 0 0, 1 1 0, 0 0 1", "2 1 2 3", "z is not constant")]
    [InlineData("0 0 0, 1 0 0, 0 1 0, 2 1 0", "3 1 2 3 4", "a.msh:13: .*folded")]
    [InlineData("0 0 0, 1 0 0, 0 1 0, 2 0 0", "2 1 2 3, 2 1 4 2", "a.msh:14: element 2 .*zero area")]
    [InlineData("0 0 0, 1 0 0, 0 1 0", "2 1 2 2", "element 1 .*zero area")]
    [InlineData("0 0 0, 1 0 0, 0 1 0, 0.2 0.2 0", "2 1 2 3, 2 2 4 3", "a.msh:14: .*folded: elements 1 and 2")]
    [InlineData("0 0 0, 1 0 0, 0 1 0, 1 1 0, 2 2 0", "2 1 2 3, 2 2 4 3, 2 2 5 3", "non-manifold.*elements 1, 2, 3")]
    [InlineData("0 0 0, 2 0 0, 0 2 0, 2 2 0, 1 1 0", "2 1 2 3, 2 2 4 5, 2 5 4 3", @"hanging node at \(1, 1\).*edge of element 1")]
    [InlineData("0 0 0, 9 0 0, 0 9 0, 1 1 0, 2 1 0, 1 2 0", "2 1 2 3, 2 4 5 6", "elements 1 and 2 overlap")]
    [InlineData("0 0 0, 1 0 0, 0 1 0, 0 0 0, 1 0 0, 0 1 0", "2 1 2 3, 2 4 5 6", "elements 1 and 2 overlap")]
    [InlineData("0 0 0, 2 0 0, 0 2 0, 1 1.5 0, 1 1 0, 0 1 0", "15 1, 9 1 2 3 4 5 6", "element 2 .*inverted curved cell")]
    [InlineData("0 0 0, 1 0 0, 0 1 0", "42 1 2 3", "geometry order above 5")]
    [InlineData("0 0 0, 1 0 0, 0 1 0", "1 1 2", "no triangles.*Physical Surface")]
    [InlineData("0 0 0, 1 0 0, 0 1 0", "2 1 2 4", "a.msh:12: element 1 uses node 4")]
    [InlineData("0 0 0, 1 0 0, 0 1 0", "2 1 2 3 1", "a.msh:12: element 1 does not have the 3 nodes")]
    [InlineData("0 0 0, NaN 0 0, 0 1 0", "2 1 2 3", "a.msh:7: node 2 .*not a finite number")]
    [InlineData("0 0 0, 1,5 0 0, 0 1 0", "2 1 2 3", "a.msh:7: expected a number .*\"1,5\"")]
    [InlineData("0 0 0, 1e200 0 0, 0 1e200 0", "2 1 2 3", "another length unit")]
    public void BadCellsAreRefusedByNameAndPlace(string nodes, string elements, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() => Read(Msh(nodes, elements))).Message);

    [Theory]
    [InlineData(Gmsh22, "$Nodes\n4", "$Nodes\n2000000000", ":10: .*2000000000 nodes.*cannot hold")]
    [InlineData(Gmsh22, "$Nodes\n4", "$Nodes\n-4", ":10: .*-4 nodes")]
    [InlineData(Gmsh22, "$Elements\n3", "$Elements\n2", @":20: expected \$EndElements")]
    [InlineData(Gmsh22, "4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n", "", "no nodes")]
    [InlineData(Gmsh22, "2 1 0 0", "1 1 0 0", ":12: node 1 is defined twice")]
    [InlineData(Gmsh22, "$EndElements", "", @"truncated.*\$Elements")]
    [InlineData(Gmsh22, "2.2 0 8", "5 0 8", "version 5 is not supported")]
    [InlineData(Gmsh41, "2 3 0 4", "2 3 0 400000000000", "400000000000 nodes.*cannot hold")]
    [InlineData(Gmsh41, "2 3 1 3", "2 4 1 3", "4 elements but holds 3")]
    [InlineData(Netgen, "volumeelements\n0", "volumeelements\n1\n1 5 1 2 3 4 5", ":11: .*pyramids")]
    [InlineData(Netgen, "surfaceelements\n2", "surfaceelements\n1", ":8: .*more entries")]
    [InlineData(Netgen, "1 1 0\n", "1 1\n", ":18: .*too few numbers")]
    [InlineData(Medit, "Tetrahedra 0", "Prisms 1 1 2 3 4 5 6 0", ":16: .*prisms")]
    [InlineData(Medit, "Triangles 2", "Triangles 1", ":15: .*more entries")]
    [InlineData(Medit, "MeshVersionFormatted 2", "MFEM mesh v1.0", "does not read the MFEM format")]
    [InlineData(Medit, "MeshVersionFormatted 2", "A poem", "not a mesh in a known format")]
    public void BadFilesAreRefusedByNameAndPlace(string text, string old, string changed, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() => Read(text.Replace(old, changed))).Message);

    [Theory]
    [InlineData("absent.msh", "does not exist")]
    [InlineData("empty.msh", "is empty")]
    [InlineData("alone.node", "alone.ele is missing")]
    [InlineData(".", "is a folder")]
    public void MissingFilesAreNamed(string name, string message)
    {
        using var scratch = new ScratchFolder();
        scratch.Write("empty.msh", "");
        scratch.Write("alone.node", TriangleNodes);
        Assert.Contains(message, Assert.Throws<InputException>(() => MeshFile.Read(scratch.PathOf(name))).Message);
    }

    [Fact]
    public void MeshesPastTheLimitAreRefusedBeforeTheyAreBuilt()
    {
        Mesh mesh = MeshShapes.LShape(2, 2, 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(
            "limit is 50,000,000", Assert.Throws<InputException>(() => MeshShapes.Rectangle(1, 1, 1e-300)).Message);
        Assert.Contains(
            "limit is 50,000,000", Assert.Throws<InputException>(() => Refinement.Uniform(mesh, 12)).Message);
        Assert.Contains(
            "0 to 30",
            Assert.Throws<InputException>(() =>
                CornerGrading.Grade(WaveSystem.Uniform(mesh, Wall.Electric), 31)).Message);
        Assert.Contains(
            "positive", Assert.Throws<InputException>(() => MeshShapes.Rectangle(1, double.NaN, 1)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }
}
