using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Lattices;
using KiteVerify.Tests.Property.Meshes;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Lattices;

/// <summary>Lattices that a mesh file declares.</summary>
public sealed class LatticeFileTests : IDisposable
{
    // A hexagonal cell with a hole of radius 0.4. Its nine links make a count that reads as a tab in a binary file.
    private const string Hexagon = """
        SetFactory("OpenCASCADE");
        For i In {0:5}
          Point(i + 1) = {Cos(Pi/6 + i*Pi/3)/Sqrt(3), Sin(Pi/6 + i*Pi/3)/Sqrt(3), 0, 0.3};
        EndFor
        For i In {0:5}
          Line(i + 1) = {i + 1, (i + 1) % 6 + 1};
        EndFor
        Circle(7) = {0, 0, 0, 0.4};
        Curve Loop(1) = {1:6}; Curve Loop(2) = {7}; Plane Surface(1) = {1, 2};
        Curve Loop(9) = {7}; Plane Surface(2) = {9};
        Periodic Curve{6} = {3} Translate{1, 0, 0};
        Periodic Curve{1} = {4} Translate{0.5, Sqrt(3)/2, 0};
        Periodic Curve{2} = {5} Translate{-0.5, Sqrt(3)/2, 0};
        Physical Surface("silicon") = {1}; Physical Surface("hole") = {2}; Physical Curve("sides") = {1:6};
        Mesh.MeshSizeMax = 0.25; Mesh.ElementOrder = 4;

        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("msh22")]
    [InlineData("msh22", "-bin")]
    [InlineData("msh40")]
    [InlineData("msh41")]
    [InlineData("msh41", "-bin")]
    public void GmshGivesTheVectors(params string[] format) => Assert.Equal(
        [new Point(1, 0), new(0.5, Math.Sqrt(3) / 2)], Meshed(format).DeclaredVectors, (a, b) => (a - b).Length < 1e-9);

    [Fact]
    public void NetgenGivesTheVectorsAndUnusedOnesAreWarnedOf()
    {
        Mesh mesh = MeshSamples.Read(
            MeshSamples.Netgen.Replace("materials", "identifications\n4\n4 1 1\n3 2 1\n1 2 2\n4 3 2\nmaterials"),
                "a.vol");
        Assert.Equal([new Point(1, 0), new(0, 1)], mesh.DeclaredVectors);
        using var backend = new ManagedBackend(1);
        Assert.Contains(
            "[periodic]", Spectrum.Lowest(new(mesh), 1, backend).Warnings.Single(), StringComparison.Ordinal);
    }

    // MPB at M and K. It converges from above, and the finer resolution is the nearer by at least its own error.
    [Fact]
    public void HolesOnAHexagonalLatticeHaveTheBandsOfMpb()
    {
        double[] at64 = [0.223702, 0.405564, 0.491586, 0.245604, 0.426709, 0.42673];
        double[] at128 = [0.223634, 0.405491, 0.491376, 0.245517, 0.426616, 0.426633];
        using var backend = new ManagedBackend(1);
        var problem = new Problem(Meshed("msh41")) { Materials = [new("silicon") { Epsilon = 12 }], Periodic = new() };
        Bands bands = Bands.Solve(problem, new() { Path = [new("M"), new("K")], Points = 1, Count = 3 }, backend);
        Assert.All(
            bands.Frequencies.SelectMany(point => point).ZipExactly(at64, at128),
            band => Assert.InRange(band.Third - band.First, 0, band.Second - band.Third));
    }

    private Mesh Meshed(params string[] format)
    {
        MeshSamples.RunTool("gmsh", [scratch.Write("a.geo", Hexagon), "-2", "-format", .. format]);
        return MeshFile.Read(scratch.PathOf("a.msh"));
    }
}
