using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static System.FormattableString;

namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>Random tetrahedra with every kind of wall and source, on ranks and in one process.</summary>
[Trait("Speed", "Slow")]
public sealed class RandomSolidTests
{
    private const string Case = """
        mesh = { file = "random.mesh" }
        method = { order = 2 }
        materials.1 = { epsilon = "2 + x * z / 4", sigma = 0.3 }
        materials.2 = { epsilon = [[3, 0.4, -0.2], [0.4, 2, 0.3], [-0.2, 0.3, 2.5]], mu = 1.5 }
        boundaries.1 = "pec"
        boundaries.2 = "pmc"
        boundaries.3 = "absorbing"
        boundaries.4 = { type = "driven", Ex = "sin(y + 9*t)", Ez = "x * cos(7*t)" }
        boundaries.5 = { type = "driven", Hy = "z * sin(8*t)" }
        sources = [{ region = "2", Jy = "x * sin(5*t)" }]
        initial = { Ey = "sin(x + 2*z)", Hx = "cos(y)" }
        time = { end = 0.05, step = 0.0005 }
        """;

    [Fact]
    public void ThreeRanksHaveTheProbesOfOneProcess()
    {
        var random = new Random(3);
        var recipe = new Recipe(Seed: 3, Order: 2, Columns: 2, Rows: 2, Holes: 2, Slivers: 0, Spokes: 3, Sheets: 0);
        Mesh mesh = WaveSystem.Uniform(RandomMesh.Create(recipe, CellShape.Tetrahedron, random), Wall.Electric)
            .Renumbered(random).Mesh;
        using var scratch = new ScratchFolder();
        scratch.Write("random.mesh", Medit(mesh, random));
        string probes = string.Concat(Enumerable.Range(0, mesh.CellCount).Select(mesh.Centre).Select((at, cell) =>
            Invariant($"\n[[probes]]\nname = \"c{cell}\"\nat = [{at.X}, {at.Y}, {at.Z}]")));
        string[] run = ["run", scratch.Write("random.toml", Case + probes), "--json", "--no-pictures", "--out"];
        double[] expected = RankTests.Probes(KiteProcess.Run([.. run, scratch.PathOf("one")]));
        double[] actual =
            RankTests.Probes(KiteProcess.RunOnRanks(3, [.. run, scratch.PathOf("ranks"), "--backend", "petsc"]));
        Assert.Equal(6 * mesh.CellCount, expected.Length);
        Assert.All(expected.Chunk(6), fields => Assert.InRange(fields.Worst(Math.Abs), 1e-3, 1e3));
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-11);
    }

    // The outer facets take the five walls in turn, and one inner facet in ten is a sheet.
    private static string Medit(Mesh mesh, Random random)
    {
        static string Table(string name, string[] rows) =>
            Invariant($"{name}\n{rows.Length}\n{string.Join('\n', rows)}\n");
        static string Row(int[] vertices, int label) =>
            string.Join(' ', [.. vertices.Select(vertex => vertex + 1), label]);
        string[] facets =
        [
            .. from facet in Enumerable.Range(0, mesh.Twins.Length)
               let twin = mesh.Twins[facet]
               where twin < 0 || (twin > facet && random.Next(10) == 0)
               select Row(mesh.VerticesOfFacet(facet), 1 + facet % (twin < 0 ? 5 : 2)),
        ];
        return "MeshVersionFormatted 2\nDimension 3\n"
            + Table("Vertices", [.. mesh.Vertices.Select(at => Invariant($"{at.X} {at.Y} {at.Z} 0"))])
            + Table("Triangles", facets)
            + Table("Tetrahedra", [.. mesh.CellVertices.Chunk(4).Select(cell => Row(cell, random.Next(1, 3)))])
            + "End\n";
    }
}
