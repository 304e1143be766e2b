using System.Globalization;
using System.Text.RegularExpressions;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

public class CurvedMeshTests
{
    // The tolerances are the interpolation errors of a circle in 28 arcs.
    [Theory]
    [InlineData(2, "", 3e-5)]
    [InlineData(3, "ReverseMesh Surface{1};", 1e-5)]
    [InlineData(4, "Mesh.SecondOrderIncomplete = 1;", 1e-8)]
    [InlineData(5, "ReverseMesh Surface{1};", 2e-9)]
    public void TheDiskIsRoundAndOnlyItsRimIsCurved(int order, string option, double tolerance)
    {
        Mesh mesh = Read(DiskGeometry(0.25, order) + option + "\n", "disk.geo");
        Assert.Equal(Math.PI, mesh.TotalArea(), tolerance);
        Assert.Equal(2 * Math.PI, mesh.TotalLength(mesh.Curves[0]), tolerance);
        Assert.Equal(
            mesh.Curves[0].Edges.Select(edge => edge.Edge / 3).Order(),
            Enumerable.Range(0, mesh.CellCount).Where(mesh.IsCurved));
        Assert.Empty(SingularPoints.Find(WaveSystem.Uniform(mesh, Wall.Electric)));
    }

    [Fact]
    public void MidpointsAreAssignedToTheRightEdgesInEveryFormat()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.node", "6 2 0 0\n1 0 0\n2 2 0\n3 0 2\n4 1 -0.3\n5 1 1\n6 0 1\n");
        Mesh[] meshes =
        [
            Read(Msh("0 0 0, 2 0 0, 0 2 0, 1 -0.3 0, 1 1 0, 0 1 0", "9 1 3 2 6 5 4")),
            Read("MeshVersionFormatted 2 Dimension 2 Vertices 6 0 0 0 2 0 0 0 2 0 1 -0.3 0 1 1 0 0 1 0 TrianglesP2 1 1 2 3 4 5 6 1 End"),
            Read("mesh3d\nsurfaceelements\n1\n1 1 0 0 6 1 2 3 5 6 4\npoints\n6\n0 0 0\n2 0 0\n0 2 0\n1 -0.3 0\n1 1 0\n0 1 0\nendmesh\n"),
            MeshFile.Read(scratch.Write("a.ele", "1 6 0\n1 1 2 3 5 6 4\n")),
        ];

        // Archimedes: a parabolic segment has 2/3 of base times height.
        Assert.All(meshes, mesh => Assert.Equal(2 + 2.0 / 3 * 2 * 0.3, mesh.TotalArea(), 1e-14));
    }

    [Theory]
    [InlineData("single", 2)]
    [InlineData("single G9", 3)]
    [InlineData("G6", 2)]
    [InlineData("G7", 5)]
    [InlineData("G8", 3)]
    [InlineData("F6", 4)]
    public void RoundingDoesNotCurveACellNorStraightenTheRim(string format, int order)
    {
        using var scratch = new ScratchFolder();
        string geometry = DiskGeometry(0.25, order) + "Translate{3, 0.1, 0}{Surface{1};}\n";
        RunTool("gmsh", scratch.Write("a.geo", geometry), "-2", "-format", "msh22");
        string Round(Match number) =>
            double.Parse(number.Value, CultureInfo.InvariantCulture) is var x && format[0] == 's'
                ? ((double)(float)x).ToString(format[6..].Trim(), CultureInfo.InvariantCulture)
                : x.ToString(format, CultureInfo.InvariantCulture);
        Mesh mesh =
            Read(Regex.Replace(File.ReadAllText(scratch.PathOf("a.msh")), @"(?<!Format\n)\d\.\d+(e-\d+)?", Round));
        Assert.Equal(
            mesh.Curves[0].Edges.Select(edge => edge.Edge / 3).Order(),
            Enumerable.Range(0, mesh.CellCount).Where(mesh.IsCurved));
    }

    [Fact]
    public void ASlightBulgeInAFileWithAllItsDigitsIsKept() =>
        Assert.True(
            Read(Msh("0 0 0, 2 0 0, 0 2 0, 1 -1.234567890123456e-6 0, 1 1 0, 0 1 0", "9 1 2 3 4 5 6")).IsCurved(0));

    [Fact]
    public void RefinementFollowsTheCircle()
    {
        Mesh coarse = Example("disk"), fine = Refinement.Uniform(coarse, 2);
        Assert.Equal(coarse.TotalArea(), fine.TotalArea(), 1e-12);
        Assert.Equal(4 * coarse.Curves[0].Edges.Length, fine.Curves[0].Edges.Length);
        Assert.All(
            fine.Curves[0].Edges, edge => Assert.Equal(1, fine.Vertices[fine.CellVertices[edge.Edge]].Length, 1e-9));
    }

    [Fact]
    public void GradingFollowsTheCircle()
    {
        Mesh disk = Example("disk");
        WaveSystem system = WaveSystem.Uniform(disk, Wall.Electric);
        system.Walls[disk.Curves[0].Edges[0].Edge] = Wall.Magnetic;
        var (graded, points) = CornerGrading.Grade(system, 20);
        Assert.Equal([Singularity.WallChange, Singularity.WallChange], points.Select(point => point.Kind));
        Assert.Equal(disk.TotalArea(), graded.TotalArea(), 1e-12);
        Assert.True(graded.Curves[0].Edges.Length > disk.Curves[0].Edges.Length);
        Assert.All(graded.Curves[0].Edges,
            edge => Assert.Equal(1, graded.Vertices[graded.CellVertices[edge.Edge]].Length, 1e-9));
    }

    internal static string DiskGeometry(double h, int order) =>
        File.ReadAllText(Repository.PathOf("examples/meshes/disk.geo"))
            .Replace("h = 0.25", $"h = {h}").Replace("ElementOrder = 5", $"ElementOrder = {order}");
}
