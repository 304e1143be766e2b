using System.Text.Json;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>Results under the real mpiexec.</summary>
public sealed class RankTests
{
    private const string OpenCase = """
        mesh = { shape = "rectangle", size = [2, 1.5], h = 0.25 }
        method = { order = 2, polarization = "Ez" }
        materials.default = { epsilon = "1 + x * y / 4", sigma = 0.2 }
        boundaries = { left = "absorbing", bottom = { type = "driven", Ez = "sin(pi*x) * sin(4*t)^2" } }
        pml = { thickness = 0.5, sides = ["right"] }
        sources = [{ at = [0.6, 0.7], Jz = 1, signal = { type = "ramped-sine", frequency = 1, ramp = 0.5 } }]
        time = { end = 2, step = 0.005 }
        probes = [{ name = "near", at = [0.5, 0.5] }, { name = "far", at = [1.4, 1.2] }]
        """;

    // Both walls and polarizations, a tensor, low and high order, and both pairs of spaces.
    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 0)]
    [InlineData(2, 11)]
    [InlineData(2, 19)]
    [InlineData(3, 12)]
    [InlineData(3, 16)]
    [InlineData(3, 20)]
    public void SpectraMatchTheReference(int ranks, int index)
    {
        ReferenceSpectrum reference = ReferenceSpectrum.All[index];
        JsonElement result = Eigen(ranks, reference, "--count", $"{reference.Eigenvalues.Length}");
        Assert.Equal(
            ("petsc", ranks), (result.GetProperty("backend").GetString(), result.GetProperty("ranks").GetInt32()));
        Assert.Equal(reference.Number("vector_dofs"), result.GetProperty("dofs").GetProperty("vector").GetInt32());
        Assert.Equal(ranks, result.GetProperty("peak_bytes").GetArrayLength());
        ReferenceSpectrum.AssertClose(reference.Eigenvalues, Eigenvalues(result), 1e-9);
    }

    [Fact]
    public void TheVectorFormFindsAnInterval()
    {
        ReferenceSpectrum reference = ReferenceSpectrum.All[2];
        ReferenceSpectrum.AssertClose(
            reference.Eigenvalues[3..8],
            Eigenvalues(Eigen(2, reference, "--form", "vector", "--interval", "15", "60")), 1e-11);
    }

    /// <summary>So large that each rank eliminates its own interior, at a shift that makes it indefinite.</summary>
    [Theory]
    [InlineData(3, "standard")]
    [InlineData(2, "swapped")]
    public void RanksShareALargeFactorization(int ranks, string spaces)
    {
        using var scratch = new ScratchFolder();
        string path = scratch.Write("square.toml", "mesh = { shape = 'rectangle', size = [1, 1], h = 0.05 }");
        JsonElement result = KiteProcess
            .RunOnRanks(ranks, ["eigen", path, "--order", "4", "--spaces", spaces, "--interval", "15", "60", "--json"])
            .Succeeded().Json;
        ReferenceSpectrum.AssertClose(
            [.. new[] { 2, 4, 4, 5, 5 }.Select(n => n * Math.PI * Math.PI)], Eigenvalues(result), 1e-10);
    }

    /// <summary>
    /// Two slices on two ranks, and on two groups of two. `compare` holds the modes against those of one rank.
    /// </summary>
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void GroupsOfRanksShareTheSlices(int ranks) =>
        Assert.True(KiteProcess.RunOnRanks(
            ranks, ["compare", "examples/meshes/square.msh", "--order", "1", "--count", "97", "--json"])
            .Succeeded().Json.GetProperty("passed").GetBoolean());

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(2, true)]
    public void ALossyOpenRunHasTheManagedProbes(int ranks, bool assembled)
    {
        using var scratch = new ScratchFolder();
        string[] run = ["run", scratch.Write("open.toml", OpenCase), "--json", "--no-pictures", "--out"];
        double[] expected = Probes(KiteProcess.Run([.. run, scratch.PathOf("managed")]));
        double[] actual = Probes(KiteProcess.RunOnRanks(
            ranks,
            [.. run, scratch.PathOf("petsc"), "--backend", "petsc", .. assembled
                ? ["--assembled"]
                : Array.Empty<string>()]));
        Assert.Equal(6, actual.Length);
        Assert.All(expected, value => Assert.InRange(Math.Abs(value), 1e-4, 10));
        Assert.All(expected.ZipExactly(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    [Theory]
    [InlineData(2, "examples/waveguide.toml", "--order", "2")]
    [InlineData(3, "examples/meshes/disk.msh", "--order", "1", "--spaces", "swapped")]
    public void TheBackendsAgree(int ranks, params string[] arguments) =>
        Assert.True(KiteProcess.RunOnRanks(ranks, ["compare", .. arguments, "--count", "4", "--json"]).Succeeded()
            .Json.GetProperty("passed").GetBoolean());

    [Fact]
    public void MoreRanksThanTrianglesWork()
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write("two.toml", """mesh = { shape = "rectangle", size = [1, 1], h = 2 }""");
        JsonElement result =
            KiteProcess.RunOnRanks(3, "compare", file, "--order", "6", "--count", "3", "--json").Succeeded().Json;
        Assert.Equal(2, result.GetProperty("triangles").GetInt32());
        ReferenceSpectrum.AssertClose(
            [0, Math.PI * Math.PI, Math.PI * Math.PI], Eigenvalues(result.GetProperty("petsc")), 1e-9);
    }

    private static JsonElement Eigen(int ranks, ReferenceSpectrum reference, params string[] request) =>
        KiteProcess.RunOnRanks(ranks,
        [
            "eigen", reference.MeshPath, "--backend", "petsc", "--json", "--order",
            $"{reference.Number("order")}", "--walls",
            reference.Text("walls"),
            "--polarization", reference.Text("polarization"), "--spaces",
            reference.Swapped ? "swapped" : "standard", .. request,
            .. from key in (string[])["epsilon", "mu"]
                from region in reference.Material(key)
                select $"--{key}={region.Name}={region.Value}",
        ]).Succeeded().Json;

    private static double[] Eigenvalues(JsonElement result) =>
        [.. result.GetProperty("eigenvalues").EnumerateArray().Select(value => value.GetDouble())];

    internal static double[] Probes(KiteResult run) =>
        [.. from probe in run.Succeeded().Json.GetProperty("probes").EnumerateObject()
            from part in probe.Value.EnumerateObject()
                select part.Value.GetDouble()];
}
