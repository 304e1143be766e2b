using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Runs;

/// <summary>A run that was begun on this processor goes on with the arithmetic of others.</summary>
public sealed class OtherProcessorTests : IDisposable
{
    /// <summary>128-bit vectors, and no fused multiply-add in the program, in Gmsh or in the C library.</summary>
    internal static readonly (string, string)[] OldProcessor =
    [
        ("DOTNET_EnableAVX2", "0"), ("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F"),
        ("KITE_REMESH", "1"),
    ];

    private const string Outputs = """
        checkpoints.interval = 3
        snapshots.enabled = true
        output.pictures = false

        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AScriptResumesAtOtherWidthsUnlessItsGeometryHasChanged()
    {
        string script = File.ReadAllText(Repository.PathOf("examples/meshes/cylinder.geo"));
        scratch.Write("cylinder.geo", script);
        scratch.Write("outer.geo", "Include \"cylinder.geo\";\n");
        scratch.Write("case.toml", Outputs + """
            mesh.file = "outer.geo"
            method.order = 2
            materials.cylinder = { index = [1.5, 0.001], fit = [0.3, 1.4] }
            pml.thickness = 1
            initial.Hz = "exp(-4 * (x^2 + y^2))"
            probes = [{ name = "a", at = [0.5, 0.3] }]
            time.end = 4
            """);
        JsonElement whole = Kite("run", "whole", []).Succeeded().Json;
        Break("run", "out");

        scratch.Write("cylinder.geo", script.Replace("1.4 * c, 1.4 * s", "1.41 * c, 1.41 * s"));
        Kite("run", "out", [], "--resume").Refused("another case", "the mesh");
        scratch.Write("cylinder.geo", "// A comment changes nothing.\n" + script);

        // The first of these fails at its end as well, so the second goes on from the same step.
        Assert.Contains(
            "resuming out at step", Break("run", "out", [("DOTNET_EnableAVX512", "0")], "--resume").Error,
            StringComparison.Ordinal);
        JsonElement resumed = Kite("run", "out", OldProcessor, "--resume").Succeeded().Json;
        static double Probe(JsonElement json) =>
            json.GetProperty("probes").GetProperty("a").GetProperty("Hz").GetDouble();
        Assert.Equal(1, Probe(resumed) / Probe(whole), 1e-11);
        Assert.Equal(whole.GetProperty("fits").ToString(), resumed.GetProperty("fits").ToString());
    }

    // The device is not stepped before the other processor takes over.
    [Fact]
    public void BothRunsOfATransmissionKeepTheirShapesAndWavelengths()
    {
        scratch.Write("case.toml", Outputs + """
            geometry = { from = [-1.5, -1], to = [1.5, 1], h = 0.6 }
            mesh.grade_corners = 2
            method = { order = 2, polarization = "Ez" }
            shapes = [
              { type = "disk", region = "rod", radius = 0.4 },
              { type = "polygon", region = "prism", points = [[0.3, 0.5], [0.8, 0.5], [0.5, 0.9]] },
            ]
            materials = { rod.index = [1.5, 0.1], prism.epsilon = 2 }
            pml.thickness = 0.8
            sources = [{ curve = [[-1.3, -0.8], [-1.3, 0.8]], Jz = 1, signal = "exp(-4 * (t - 1.5)^2) * sin(4 * t)" }]
            monitors.wavelengths = { from = 1.5, to = 2.5, count = 7 }
            transmission = { input = [[-1, -0.8], [-1, 0.8]], output = [[1, -0.8], [1, 0.8]], device = ["rod"] }
            time.end = 5
            """);
        JsonElement whole = Kite("transmission", "whole", []).Succeeded().Json;
        Break("transmission", "out/reference");
        KiteResult resumed = Kite("transmission", "out", OldProcessor, "--resume").Succeeded();
        Assert.Contains("resuming out/reference at step", resumed.Error, StringComparison.Ordinal);
        static IEnumerable<double> Shares(JsonElement json) =>
            json.GetProperty("transmission").EnumerateArray().Select(share => share.GetDouble());
        Assert.Equal(7, Shares(whole).Count());
        Assert.Equal(Shares(whole), Shares(resumed.Json), (one, other) => Math.Abs(other / one - 1) < 1e-11);
    }

    private KiteResult Kite(string command, string folder, (string, string)[] environment, params string[] flags) =>
        KiteProcess.Execute(
            KiteProcess.Command(0, [command, "case.toml", "--out", folder, "--json", .. flags]), scratch.Path,
            environment: environment);

    // A folder in the way of the snapshot at the end leaves the checkpoint before it.
    private KiteResult Break(
        string command, string folder, (string, string)[] environment = null, string flag = "--overwrite")
    {
        string obstacle = Directory.CreateDirectory(scratch.PathOf($"{folder}/fields-0000.vtu")).FullName;
        KiteResult broken = Kite(command, "out", environment ?? [], flag);
        Assert.Contains("fields-0000.vtu", broken.Error, StringComparison.Ordinal);
        Directory.Delete(obstacle);
        return broken;
    }
}
