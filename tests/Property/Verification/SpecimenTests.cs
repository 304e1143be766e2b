using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Specimens;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>The random meshes are as awkward as the invariants assume.</summary>
public sealed class SpecimenTests
{
    private static readonly Mesh[] Meshes =
        [.. Enumerable.Range(0, 60)
            .Select(seed => RandomMesh.Create(Recipe.Draw(seed, 0), CellShape.Triangle, new(seed)))];

    [Fact]
    public void SomeHaveHoles() => Assert.Contains(Meshes, mesh => EulerCharacteristic(mesh) < 1);

    [Fact]
    public void SomeHaveSlivers() => Assert.Contains(
        Meshes, mesh =>
            Enumerable.Range(0, mesh.Twins.Length).Any(corner => mesh.Angle(corner / 3, corner % 3) > 0.95 * Math.PI));

    [Fact]
    public void InteriorValencesRunFromThreeToTwelve()
    {
        int[] valences =
        [
            .. from mesh in Meshes
               from vertex in Enumerable.Range(0, mesh.Vertices.Length)
               let edges = mesh.Edges.Leaving(vertex).ToArray()
               where edges.All(edge => mesh.Twins[edge] >= 0)
               select edges.Length,
        ];
        Assert.Equal(3, valences.Min());
        Assert.InRange(valences.Max(), 12, 20);
    }

    [Fact]
    public void EvenAFewTetrahedraCloseAroundEdgesAndVerticesAndBend()
    {
        Mesh[] few = [.. Enumerable.Range(0, 20).Select(seed =>
            RandomMesh.Create(Recipe.Draw(seed, 2) with { Cells = 9 }, CellShape.Tetrahedron, new(seed)))];
        MeshCounts[] counts = [.. few.Select(mesh => new MeshCounts(WaveSystem.Uniform(mesh, Wall.Electric)))];
        Assert.InRange(counts.Count(mesh => mesh.HalfEdgesWithout(Wall.Electric) > 0), 10, 20);
        Assert.InRange(counts.Count(mesh => mesh.DualCellsWithout(Wall.Electric) > 0), 5, 20);
        Assert.All(few, mesh => Assert.Contains(RandomMesh.Bent(mesh, new(1)).CurvedCells, cell => cell is not null));
    }

    private static int EulerCharacteristic(Mesh mesh) =>
        mesh.Vertices.Length - mesh.Twins.Index().Count(edge => edge.Item < edge.Index) + mesh.CellCount;
}
