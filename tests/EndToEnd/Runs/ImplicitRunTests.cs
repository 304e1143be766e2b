using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Runs;

public sealed class ImplicitRunTests
{
    // The partition cuts the cluster at the corner, which holds most of the cells.
    private const string Case = """
        mesh = { shape = "l-shape", h = 0.5, grade_corners = 8 }
        method.order = 2
        materials.default.sigma = 0.1
        initial.Hz = "sin(x + 2*y)"
        probes = [{ name = "a", at = [-0.01, 0.02] }]
        time.end = 6
        checkpoints.interval = 4
        snapshots.interval = 6
        output.pictures = false
        """;

    [Fact]
    [Trait("Speed", "Slow")]
    public void ARunWithImplicitCellsResumesOnTwoRanks()
    {
        using var scratch = new ScratchFolder();
        string[] run = ["run", scratch.Write("case.toml", Case), "--out", "out", "--json"];
        JsonElement whole = KiteProcess.RunIn(scratch.Path, "run", "case.toml", "--json").Succeeded().Json;
        Assert.InRange(whole.GetProperty("step_gain").GetDouble(), 128, 512);

        // A folder in the way of the last snapshot ends the first part.
        string obstacle = Directory.CreateDirectory(scratch.PathOf("out/fields-0001.vtu")).FullName;
        Assert.NotEqual(0, KiteProcess.RunIn(scratch.Path, run).ExitCode);
        Directory.Delete(obstacle);
        KiteResult resumed =
            KiteProcess.Execute(KiteProcess.Command(2, [.. run, "--resume"]), scratch.Path).Succeeded();
        Assert.Matches("resuming out at step [1-9]", resumed.Error);
        static int Cells(JsonElement json) => json.GetProperty("implicit_cells").GetInt32();
        Assert.Equal(Cells(whole), Cells(resumed.Json));
        static double Probe(JsonElement json) =>
            json.GetProperty("probes").GetProperty("a").GetProperty("Hz").GetDouble();
        Assert.Equal(Probe(whole), Probe(resumed.Json), 1e-10);
        Assert.InRange(resumed.Json.GetProperty("energy").GetProperty("drift").GetDouble(), 0, 1e-12);
    }
}
