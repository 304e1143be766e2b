using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd;

public sealed class MeshCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ItListsGroupsAndDrawsAPictureThatItDoesNotOverwrite()
    {
        string mesh = Repository.PathOf("examples/meshes/two-material.msh");
        string output = KiteProcess.RunIn(scratch.Path, "mesh", mesh).Succeeded().Output;
        Assert.Contains("76 triangles", output);
        Assert.Matches(@"left +\d+ +38 +0\.5", output);
        Assert.Matches(@"wall +\d+ +22 +0 +4", output);
        string picture = Assert.Single(Directory.GetFiles(scratch.Path, "mesh.png", SearchOption.AllDirectories));
        Assert.Contains(Path.GetRelativePath(scratch.Path, picture), output);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(picture)[1..4]);
        KiteProcess.Run("mesh", mesh, "--out", Path.GetDirectoryName(picture)).Refused("mesh.png", "--overwrite");
    }

    [Fact]
    public void ItReportsTheRefinedAndGradedMeshOfACase()
    {
        scratch.Write("l.toml", "[mesh]\nshape = \"l-shape\"\nh = 1\nrefine = 1\n");
        JsonElement json = KiteProcess
            .RunIn(scratch.Path, "mesh", "l.toml", "--grade-corners", "3", "--no-pictures", "--json").Succeeded().Json;

        // Five triangles meet at the corner, and each level adds two to each.
        Assert.Equal(4 * 6 + 3 * 2 * 5, json.GetProperty("triangles").GetInt32());
        Assert.Equal(3, json.GetProperty("area").GetDouble(), 1e-12);
        Assert.Equal(1.0 / 16, json.GetProperty("quality").GetProperty("min_edge").GetDouble(), 1e-15);
        Assert.Equal("notch", json.GetProperty("boundaries")[4].GetProperty("name").GetString());
        Assert.Equal("re-entrant corner",
            Assert.Single(json.GetProperty("singular_points").EnumerateArray()).GetProperty("kind").GetString());
        Assert.Empty(Directory.GetDirectories(scratch.Path));
    }

    [Fact]
    public void ItReportsAndDrawsTetrahedra()
    {
        scratch.Write("box.toml", "[mesh]\nshape = \"box\"\nsize = [1, 2, 3]\nh = 1\n");
        JsonElement json =
            KiteProcess.RunIn(scratch.Path, "mesh", "box.toml", "--refine", "1", "--json").Succeeded().Json;
        int Count(string key) => json.GetProperty(key).GetInt32();
        Assert.Equal(8 * 6 * 6, Count("tetrahedra"));
        Assert.Equal(1, Count("vertices") - Count("edges") + Count("faces") - Count("tetrahedra"));
        Assert.Equal(6, json.GetProperty("volume").GetDouble(), 1e-12);
        Assert.Equal(3, json.GetProperty("boundaries")[2].GetProperty("area").GetDouble(), 1e-12);
        Assert.Empty(json.GetProperty("slivers").EnumerateArray());
        Assert.True(File.Exists(scratch.PathOf(json.GetProperty("picture").GetString())));
    }

    [Fact]
    public void ATruncatedMeshIsRefused()
    {
        string text = File.ReadAllText(Repository.PathOf("examples/meshes/square.msh"));
        KiteProcess.RunIn(scratch.Path, "mesh", scratch.Write("cut.msh", text[..^100]))
            .Refused("cut.msh:", "truncated");
    }

    [Fact]
    public void AGeoFileWithoutGmshSaysWhatToInstall()
    {
        string[] command = KiteProcess.Command(0, "mesh", Repository.PathOf("examples/meshes/square.geo"));
        command[0] = command[0] == "dotnet" ? Environment.ProcessPath : command[0];
        KiteProcess.Execute(command, scratch.Path, environment: ("PATH", scratch.Path))
            .Refused("needs Gmsh", "apt install gmsh");
    }
}
