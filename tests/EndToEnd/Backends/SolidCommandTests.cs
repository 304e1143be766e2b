using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>`eigen`, `compare`, `export` and `converge` on tetrahedra.</summary>
public sealed class SolidCommandTests
{
    private const string Script = """
        import json, sys
        from scipy import io, linalg
        read = lambda name: io.mmread(f"{sys.argv[1]}/{name}.mtx").toarray()
        curl = read("curl")
        values = linalg.eigh(curl @ read("inverse_mass_electric") @ curl.T, read("mass_magnetic"), eigvals_only=True)
        print(json.dumps(list(values[values > 1e-6][:5])))
        """;

    private static readonly string Brick = ReferenceSpectrum.Solids[0].MeshPath;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(2, 2)]
    [InlineData(3, 4)]
    public void RanksMeetTheReference(int ranks, int index)
    {
        ReferenceSpectrum reference = ReferenceSpectrum.Solids[index];
        using var scratch = new ScratchFolder();
        JsonElement result = KiteProcess.RunOnRanks(
            ranks, ["eigen", .. Case(reference, scratch), "--count", "5", "--json"])
            .Succeeded().Json;
        Assert.Equal(reference.Number("electric"), result.GetProperty("dofs").GetProperty("electric").GetInt32());
        Assert.Equal(reference.Number("magnetic"), result.GetProperty("dofs").GetProperty("magnetic").GetInt32());
        Assert.False(result.GetProperty("count_proved").GetBoolean());
        ReferenceSpectrum.AssertClose(reference.Eigenvalues, Numbers(result.GetProperty("eigenvalues")), 1e-9);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void TheBackendsAgree()
    {
        ReferenceSpectrum reference = ReferenceSpectrum.Solids[3];
        using var scratch = new ScratchFolder();
        JsonElement result = KiteProcess.RunOnRanks(
            2, ["compare", .. Case(reference, scratch), "--count", "5", "--json"])
            .Succeeded().Json;
        Assert.True(result.GetProperty("passed").GetBoolean());
        ReferenceSpectrum.AssertClose(
            reference.Eigenvalues, Numbers(result.GetProperty("petsc").GetProperty("eigenvalues")), 1e-9);
    }

    [Fact]
    public void SciPyGetsTheReferenceSpectrumFromTheFiles()
    {
        ReferenceSpectrum reference = ReferenceSpectrum.Solids[3];
        using var scratch = new ScratchFolder();
        KiteProcess.Run(["export", .. Case(reference, scratch), "--out", scratch.PathOf("out")]).Succeeded();
        JsonElement found =
            KiteProcess.Execute(["/usr/bin/python3", "-c", Script, scratch.PathOf("out")]).Succeeded().Json;
        ReferenceSpectrum.AssertClose(reference.Eigenvalues, Numbers(found), 1e-10);
    }

    [Fact]
    public void AStudyOfOrdersSkipsTheFirst()
    {
        using var scratch = new ScratchFolder();
        JsonElement result = KiteProcess.Run(
            "converge", Brick, "--order", "0", "--study", "p", "--levels", "3", "--json", "--no-pictures",
            "--out", scratch.Path).Succeeded().Json;
        ReferenceSpectrum.AssertClose(
            [.. ReferenceSpectrum.Solids.Take(3).Select(reference => reference.Eigenvalues[0])],
            Numbers(result.GetProperty("quantities")[0].GetProperty("values")),
            1e-9);
    }

    [Theory]
    [InlineData("every mode from the lowest up", "eigen", "--near", "1e5", "--refine", "1")]
    [InlineData("tolerance", "eigen", "--tolerance", "1e-6")]
    [InlineData("Lower the order", "compare", "--order", "6", "--refine", "2")]
    public void WhatIsOutOfReachIsRefused(string reason, string command, params string[] flags) =>
        KiteProcess.Run([command, Brick, .. flags]).Refused(reason);

    private static string[] Case(ReferenceSpectrum reference, ScratchFolder scratch) =>
    [
        scratch.Write("case.toml", string.Join('\n', (string[])
        [
            $"mesh.file = '{reference.MeshPath}'",
            .. reference.Pmc.Select(surface => $"boundaries.{surface} = 'pmc'"),
            .. from key in (string[])["epsilon", "mu"]
               from region in reference.Material(key)
               select $"materials.{region.Name}.{key} = {region.Value}",
        ])),
        "--order",
        $"{reference.Number("order")}",
    ];

    private static double[] Numbers(JsonElement list) => list.Deserialize<double[]>()!;
}
