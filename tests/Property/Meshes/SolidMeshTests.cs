using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Tests.Property.Meshes;

public class SolidMeshTests
{
    [Fact]
    public void GmshsVolumesAndSurfacesKeepTheirNames()
    {
        Mesh mesh = MeshFile.Read(Repository.PathOf("tests/reference/meshes/two-bricks.msh"), Assert.Fail);
        Assert.Equal(["left", "right", "bottom"], mesh.Regions.Select(r => r.Name).Append(mesh.Curves.Single().Name));
        Assert.Equal(0.6 * 0.8 * 0.7, mesh.TotalArea(mesh.Regions[0].Cells), 1e-14);
        Assert.Equal(0.5 * 0.8 * 0.7, mesh.TotalArea(mesh.Regions[1].Cells), 1e-14);
        Assert.Equal(1.1 * 0.8, mesh.TotalLength(mesh.Curves[0]), 1e-14);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void TheBoxHasSixNamedSidesWithOutwardNormals(int levels)
    {
        Mesh mesh = Refinement.Uniform(MeshShapes.Box(1, 2, 3, 1.5), levels);
        Assert.Equal(24 << (3 * levels), mesh.CellCount);
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell => Assert.Equal(6.0 / mesh.CellCount, mesh.Measure(cell), 1e-14));
        Assert.Equal(["left", "right", "front", "back", "bottom", "top"], mesh.Curves.Select(side => side.Name));
        Assert.Equal(mesh.Twins.Count(twin => twin < 0), mesh.Curves.Sum(side => side.Edges.Length));
        foreach (var (index, side) in mesh.Curves.Index())
        {
            int axis = index / 2;
            Assert.Equal(6.0 / (axis + 1), mesh.TotalLength(side), 1e-13);
            Assert.DoesNotContain(side.Edges, face => face.Reversed);
            Assert.All(
                side.Edges.SelectMany(face => mesh.VerticesOfFacet(face.Edge)),
                vertex => Assert.Equal(index % 2 * (axis + 1), mesh.Vertices[vertex][axis], 1e-15));
        }
    }
}
