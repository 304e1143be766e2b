using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Runs;

/// <summary>The commands on tetrahedra.</summary>
public sealed class SolidRunTests : IDisposable
{
    private const string Case = """
        [mesh]
        shape = "box"
        size = [1, 2, 0.5]
        h = 1
        [method]
        order = 2
        [boundaries]
        front = { type = "driven", Ez = "sin(pi*x)", signal = "sin(4*t)^3" }
        back = "absorbing"
        [time]
        end = 2
        [[probes]]
        name = "a"
        at = [0.5, 1, 0.2]
        [monitors]
        frequencies = [0.6]
        flux = ["front"]
        whole_field = [0.6]
        [checkpoints]
        interval = 1.2

        """;

    private readonly ScratchFolder scratch = new();

    public SolidRunTests() => scratch.Write("case.toml", Case);

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void ARunResumesOnTwoRanksAndWritesItsPiecesAndPictures()
    {
        // A folder in the way of the snapshot ends the first part.
        string[] run = ["run", "case.toml", "--out", "out", "--json"];
        Directory.CreateDirectory(scratch.PathOf("out/fields-0000.vtu"));
        Assert.NotEqual(0, KiteProcess.RunIn(scratch.Path, [.. run, "--no-pictures"]).ExitCode);
        KiteResult resumed =
            KiteProcess.Execute(KiteProcess.Command(2, [.. run, "--resume"]), scratch.Path).Succeeded();
        Assert.Matches("resuming out at step [1-9]", resumed.Error);
        JsonElement whole = KiteProcess.RunIn(scratch.Path, "run", "case.toml", "--json", "--no-pictures").Json;
        Assert.All<Func<JsonElement, JsonElement>>(
            [
                json => json.GetProperty("probes").GetProperty("a").GetProperty("Hx"),
                json => json.GetProperty("monitors").GetProperty("flux").GetProperty("front")[0],
            ],
            value => Assert.Equal(1, value(resumed.Json).GetDouble() / value(whole).GetDouble(), 1e-10));
        Assert.Equal(12, whole.GetProperty("tetrahedra").GetInt32());
        Assert.Equal(12 * 228, whole.GetProperty("dofs").GetProperty("magnetic").GetInt32());
        Assert.All(
            ["fields-0000.pvtu", "fields-0000.rank1.vtu", "fields-0000.png", "field-001-re.pvtu", "field-001.png"],
            file => Assert.True(File.Exists(scratch.PathOf($"out/{file}")), file));
    }

    [Theory]
    [InlineData("solve", "kite solve")]
    [InlineData("bands", "kite bands")]
    [InlineData("eigen --frequency 1", "--frequency")]
    public void APlanarCommandIsRefusedBeforeAnyWork(string command, string name)
    {
        KiteProcess.RunIn(scratch.Path, [.. command.Split(' '), "case.toml"]).Refused("tetrahedra take no", name);
        Assert.Empty(Directory.GetDirectories(scratch.Path));
    }
}
