using System.Text.Json;
using KiteVerify.Tests.EndToEnd.Runs;

namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>Jobs with a rank on each of two hosts, which share the working folder but no memory and no /tmp.</summary>
public sealed class TwoHostTests : IDisposable
{
    private const string Square = """
        mesh = { shape = "rectangle", size = [1, 1], h = 0.25 }
        method = { order = 5, polarization = "Ez" }
        eigen = { count = 3 }

        """;

    private static readonly string[] Mpiexec = ["mpiexec", "--bind-to", "none", "--host", "kite-a,kite-b"];

    private readonly ScratchFolder scratch = new();

    public TwoHostTests() => scratch.Write("square.toml", Square);

    public void Dispose() => scratch.Dispose();

    [TwoHostsFact]
    public void ASpectrumMeetsTheClosedFormAndEachHostWritesItsPiece()
    {
        JsonElement result = Kite("eigen", "square.toml", "--out", "out", "--no-pictures", "--json").Succeeded().Json;
        Assert.Equal(2, result.GetProperty("ranks").GetInt32());
        ReferenceSpectrum.AssertClose(
            [2 * Math.PI * Math.PI, 5 * Math.PI * Math.PI, 5 * Math.PI * Math.PI],
            result.GetProperty("eigenvalues").Deserialize<double[]>(),
            1e-8);
        Assert.Equal(2, Directory.GetFiles(scratch.PathOf("out"), "mode-001.rank?.vtu").Length);
    }

    [TwoHostsFact]
    public void ARunThatFailsOnTheSecondHostResumesToTheResultOfOneProcess()
    {
        scratch.Write("case.toml", UnbrokenRun.Case.Replace("end = 100", "end = 0.5", StringComparison.Ordinal)
            + "[checkpoints]\ninterval = 0.3");
        string[] run = ["run", "case.toml", "--json", "--out"];
        double[] expected = RankTests.Probes(KiteProcess.RunIn(scratch.Path, [.. run, "alone"]));

        // A folder is in the way of the second host's piece of the last snapshot.
        DirectoryInfo obstacle = Directory.CreateDirectory(scratch.PathOf("out/fields-0001.rank1.vtu.part"));
        Kite([.. run, "out", "--overwrite"]).Refused("fields-0001.rank1.vtu");
        obstacle.Delete();

        KiteResult resumed = Kite([.. run, "out", "--resume"]).Succeeded();
        Assert.Contains("resuming out at step 480", resumed.Error, StringComparison.Ordinal);
        Assert.All(expected, value => Assert.InRange(Math.Abs(value), 1e-4, 10));
        Assert.Equal(expected, RankTests.Probes(resumed), (a, b) => Math.Abs(a - b) < 1e-11);
    }

    // The runtime takes GCTotalPhysicalMemory, in hexadecimal, as the machine's memory.
    [TwoHostsFact]
    public void ARankSharesMemoryOnlyWithThoseOnItsHost()
    {
        KiteResult check = AfterOnEachHost(
            "export DOTNET_GCTotalPhysicalMemory=80000000", "check", "square.toml", "--json");
        Assert.Equal(0.95 * (1L << 31), check.Succeeded().Json.GetProperty("available_bytes").GetDouble(), 1e6);
    }

    [TwoHostsFact]
    public void AFolderThatOnlyOneHostSeesIsRefused() =>
        Kite("eigen", "square.toml", "--out", $"{scratch.Path}-private").Refused("Rank 1 cannot see", "--out");

    [TwoHostsFact]
    public void CopiesOfACaseThatDifferAreRefused()
    {
        scratch.Write("kite-a.toml", Square);
        scratch.Write("kite-b.toml", Square + "materials.default.epsilon = 4");
        string copy = $"{scratch.Path}-private.toml";
        AfterOnEachHost($"cp $(hostname).toml {copy}", "eigen", copy).Refused("different cases or meshes");
    }

    [TwoHostsFact]
    public void CopiesOfAMeshThatDifferAreRefused()
    {
        // The same two triangles fill a square on one host, and a rectangle on the other.
        foreach (var (host, width) in new[] { ("kite-a", 1), ("kite-b", 2) })
        {
            scratch.Write($"{host}.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                + $"$Nodes\n4\n1 0 0 0\n2 {width} 0 0\n3 {width} 1 0\n4 0 1 0\n$EndNodes\n"
                + "$Elements\n2\n1 2 2 1 1 1 2 3\n2 2 2 1 1 1 3 4\n$EndElements\n");
        }

        string copy = $"{scratch.Path}-private.msh";
        AfterOnEachHost($"cp $(hostname).msh {copy}", "eigen", copy).Refused("different cases or meshes");
    }

    // One host has no FMA and 128-bit vectors, so it rounds the wavelengths and every sum in its own way.
    [TwoHostsFact]
    public void UnlikeProcessorsShareARun()
    {
        scratch.Write("case.toml", UnbrokenRun.Case.Replace("end = 100", "end = 0.25", StringComparison.Ordinal)
            + "[monitors]\nwavelengths = { from = 1.1, to = 2.3, count = 23 }");
        string[] run = ["run", "case.toml", "--json", "--out"];
        double[] expected = RankTests.Probes(KiteProcess.RunIn(scratch.Path, [.. run, "alone"]));
        const string OlderOnSecondHost = "[ $(hostname) = kite-a ] || export DOTNET_EnableAVX2=0; exec \"$@\"";
        KiteResult shared = KiteProcess.Execute(
            [
                TwoHostsFactAttribute.Script, .. Mpiexec, "sh", "-c", OlderOnSecondHost, "sh",
                .. KiteProcess.OnTheRuntime, .. run, "out",
            ],
            scratch.Path);
        Assert.Contains(expected, value => Math.Abs(value) > 1e-4);
        Assert.Equal(expected, RankTests.Probes(shared), (a, b) => Math.Abs(a - b) < 1e-11);
    }

    /// <summary>Open MPI does not pass PETSC_DIR on, so the second host takes the system's 32-bit build.</summary>
    [TwoHostsFact]
    public void DifferentBuildsOfPetscAreRefused()
    {
        ClusterTests.Link64BitPetsc(scratch);
        KiteProcess.Execute(
            [TwoHostsFactAttribute.Script, .. Mpiexec, .. KiteProcess.Command(0, "eigen", "square.toml")],
            scratch.Path,
            environment: ("PETSC_DIR", scratch.Path)).Refused("different builds of PETSc", "-x PETSC_DIR");
    }

    private KiteResult Kite(params string[] arguments) => AfterOnEachHost("true", arguments);

    /// <summary>Starts a rank on each host, after a shell command there.</summary>
    private KiteResult AfterOnEachHost(string setup, params string[] arguments) => KiteProcess.Execute(
        [
            TwoHostsFactAttribute.Script, .. Mpiexec, "sh", "-c", $"{setup}; exec \"$@\"", "sh",
            .. KiteProcess.Command(0, arguments),
        ],
        scratch.Path);
}
