using System.Text.Json;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.EndToEnd.Commands;

public sealed class ExampleTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Select(Path.GetFileName).Order()];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void EveryExampleIsValid(string name) =>
        Assert.DoesNotContain(
            "warning", KiteProcess.Run("check", $"examples/{name}").Succeeded().Error, StringComparison.Ordinal);

    [Fact]
    public void TheWaveguideMeetsItsClosedFormAndLeavesItsFiles()
    {
        JsonElement result = Run("run", "waveguide");
        Assert.Equal(20_000, result.GetProperty("steps").GetInt32());
        Assert.Equal(-0.08696390908265636,
            result.GetProperty("probes").GetProperty("centre").GetProperty("Ez").GetDouble(), 1e-5);
        Assert.InRange(result.GetProperty("energy").GetProperty("drift").GetDouble(), 0, 1e-11);
        AssertFiles(
            "checkpoint.kite energy.csv energy.png fields-0000.png fields-0000.vtu fields.pvd index.html peak.png "
            + "probes.csv probes.png resolved.toml result.json");
        Assert.Equal(-0.7049035548436124, Rows("probes.csv").Single(row => Math.Abs(row[0] - 2.6) < 1e-9)[3], 1e-5);
    }

    [Fact]
    public void TheCavityHasItsCutOffAndLabelledModes()
    {
        Assert.Equal(299_792_458 / 0.04572,
            Run("eigen", "microwave-cavity", "--count", "2").GetProperty("frequencies")[1].GetDouble(), 10.0);
        AssertFiles(
            "eigenvalues.csv index.html mode-001.png mode-001.vtu mode-002.png mode-002.vtu "
            + "modes.pvd resolved.toml result.json spectrum.png");
        Assert.Equal("mode,eigenvalue [1/mm²],frequency [Hz],residual",
            File.ReadLines(scratch.PathOf("eigenvalues.csv")).First());

        // Hz = A cos(πx/a) holds ½ J/m when μ₀ A² a b / 2 = 1, and E is Z₀ times as strong.
        const string Peaks =
            "import meshio, sys; data = meshio.read(sys.argv[1]).point_data; "
            + "print([abs(data[name]).max() for name in ('Hz', 'E')])";
        JsonElement peaks =
            KiteProcess.Execute(["/usr/bin/python3", "-c", Peaks, scratch.PathOf("mode-002.vtu")]).Succeeded().Json;
        double amplitude = Math.Sqrt(2 / (4e-7 * Math.PI * 22.86e-3 * 10.16e-3));
        Assert.Equal(1, peaks[0].GetDouble() / amplitude, 1e-4);
        Assert.Equal(1, peaks[1].GetDouble() / amplitude / 376.7303, 1e-4);
    }

    [Fact]
    public void TheRoomKeepsTheEnergyOfItsClap()
    {
        JsonElement result = Run("run", "room", "--no-pictures");

        // ∫ p² / (2ρc²) of a Gaussian of width w is π w² / (4ρc²).
        Assert.Equal(1, result.GetProperty("energy").GetProperty("final")
            .GetDouble() / (Math.PI * 0.16 / (4 * 1.204 * 343 * 343)), 1e-5);
        Assert.Equal("J/m", result.GetProperty("units").GetProperty("energy").GetString());
        Assert.Equal(5, result.GetProperty("snapshots").GetArrayLength());
        Assert.Equal("time [s],listener.vx [m/s],listener.vy [m/s],listener.p [Pa]",
            File.ReadLines(scratch.PathOf("probes.csv")).First());
    }

    [Fact]
    public void TheLensGathersABeam()
    {
        Run("run", "lens", "--no-pictures");

        // Without the lens the current's field would be ω/4 |H₀(ωr)| at r = 3.
        double omega = 2 * Math.Tau, free = omega / 4 * Math.Sqrt(2 / (Math.PI * omega * 3));
        double[][] late = [.. Rows("probes.csv").Where(row => row[0] > 6.5)];
        Assert.InRange(late.Worst(row => row[3]) / free, 1.5, 3);
        Assert.InRange(late.Worst(row => row[6]) / free, 0, 1);
    }

    private JsonElement Run(string command, string example, params string[] flags) =>
        KiteProcess.Run([command, $"examples/{example}.toml", "--out", scratch.Path, "--json", .. flags])
            .Succeeded().Json;

    private IEnumerable<double[]> Rows(string file) => Formats.Results.Csv.ReadRows(scratch.PathOf(file));

    private void AssertFiles(string names) =>
        Assert.Equal(
            names.Split(' '), Directory.GetFiles(scratch.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal));
}
