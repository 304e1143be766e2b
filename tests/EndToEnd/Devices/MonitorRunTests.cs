using System.Numerics;
using System.Text.Json;
using KiteVerify.Formats.Results;

namespace KiteVerify.Tests.EndToEnd.Devices;

public sealed class MonitorRunTests : IDisposable
{
    // A lossy guide in SI, closed at its far end. One unit of length is 3.3 ps.
    private const string Guide = """
        [mesh]
        shape = "rectangle"
        size = [1, 0.5]
        h = 0.25
        [units]
        length = "mm"
        [method]
        order = 3
        [materials.default]
        sigma = 0.5
        [boundaries]
        left = { type = "driven", signal = { type = "gaussian", frequency = 2e11, width = 3e-12 } }
        [[probes]]
        name = "a"
        at = [0.6, 0.3]
        [time]
        end = 1e-9
        decay = 1e-6
        [monitors]
        frequencies = [1e11, 2e11, 2.5e11]
        flux = ["left"]
        fields = ["top"]
        whole_field = [1e11, 2e11]
        [ringdown]
        band = [5e10, 3e11]
        [snapshots]
        interval = 1e-10
        [checkpoints]
        interval = 7e-11
        [output]
        pictures = false
        """;

    private static readonly string[] Files =
        ["flux.csv", "fourier-probes.csv", "fourier-curve-1.csv", "resonances.csv", "field-002-im.vtu"];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void MonitorsResumeToTheSameBitsAndOnOtherRanks()
    {
        scratch.Write("case.toml", Guide);
        JsonElement whole = Kite(0, "run", "whole").Succeeded().Json;
        Assert.Equal(2, whole.At("ringdown", "resonances").GetArrayLength());
        Assert.Equal("frequency [Hz],left.flux [J/m/Hz]", File.ReadLines(scratch.PathOf("whole/flux.csv")).First());
        Assert.Equal("A/m/Hz", whole.At("monitors", "units", "Hz").GetString());
        Assert.Equal("out of the mesh", whole.At("monitors", "direction", "left").GetString());

        BreakAndResume("same", 0, 0);
        KiteResult again = KiteProcess.RunIn(scratch.Path, "run", "case.toml", "--out", "same", "--resume").Succeeded();
        Assert.Contains("which stopped the run", again.Output, StringComparison.Ordinal);
        Assert.All(Files, file =>
            Assert.Equal(
                File.ReadAllText(scratch.PathOf($"whole/{file}")), File.ReadAllText(scratch.PathOf($"same/{file}"))));

        JsonElement other = BreakAndResume("other", 2, 3);

        // The finished run is reported again on one rank, from the sums that three have saved.
        Kite(0, "run", "other", "--resume").Succeeded();
        const string Change = "import meshio, sys; a, b = (meshio.read(f'{run}/field-002-im.vtu').point_data['Hz'] "
            + "for run in ('whole', 'other')); print(abs(a - b).max() / abs(a).max())";
        Assert.InRange(KiteProcess.Execute(["/usr/bin/python3", "-c", Change], scratch.Path)
            .Succeeded().Json.GetDouble(), 0, 1e-6);
        string[][] spectra = [["monitors", "flux", "left"], ["monitors", "probes", "a", "Hz", "im"]];
        Assert.All(spectra,
            path => Assert.Equal(whole.Numbers(path), other.Numbers(path), (a, b) => Math.Abs(a / b - 1) < 1e-9));
        Assert.Equal(
            1, other.At("ringdown", "resonances")[0].At("q")
                .GetDouble() / whole.At("ringdown", "resonances")[0].At("q").GetDouble(), 1e-6);
    }

    // The scalar in a guide that is driven at x = 0 and closed at x = 1 mm is the drive times cos(k(1 − x)) / cos(k).
    [Fact]
    public void FieldsAlongACurveAreTheStandingWave()
    {
        scratch.Write("case.toml",
            Guide.With("1e-6", "1e-11").With("[1e11, 2e11, 2.5e11]", "[1.5e11]\ncorrect_dispersion = true"));
        Kite(0, "run", "out").Succeeded();
        double omega = Math.Tau * 1.5e11;
        Complex k = 1e-3 * omega / 299_792_458 * Complex.Sqrt(new(1, 0.5 / (omega * 8.8541878188e-12)));
        Complex drive = new Problems.Exact.PulseSpectrum(2e11, 3e-12).At(1.5e11);
        double[][] rows = [.. Csv.ReadRows(scratch.PathOf("out/fourier-curve-1.csv"))];
        Assert.Equal(4 * 2 * 4, rows.Length);
        foreach (double[] row in rows)
        {
            Assert.Equal(1, row[1] + row[2], 1e-12);
            var exact = Complex.Cos(k * (1 - row[2])) / Complex.Cos(k);
            Assert.InRange((new Complex(row[^2], row[^1]) / drive - exact).Magnitude, 0, 2e-3);
        }
    }

    [Fact]
    public void TransmissionResumesKeepsEarlierResultsAndWarnsOfWhatIsUnreliable()
    {
        string slab = DeviceCases.Text("slab").With("[method]", "[method]\norder = 2")
            .With("end = 100", "end = 12").With("to = 1.5", "to = 3");
        scratch.Write(
            "case.toml", slab + "[output]\npictures = false\n[snapshots]\ninterval = 8\n[checkpoints]\ninterval = 5");
        string obstacle = Directory.CreateDirectory(scratch.PathOf("out/device/fields-0001.vtu")).FullName;
        Assert.NotEqual(0, Kite(0, "transmission", "out").ExitCode);
        Directory.Delete(obstacle);
        Kite(0, "transmission", "out").Refused("already holds results");

        KiteResult resumed = Kite(0, "transmission", "out", "--resume").Succeeded();
        string[] remarks =
            ["reference has finished already", "resuming out/device", "the spectra are cut off",
                "almost no power comes in"];
        Assert.All(remarks, remark => Assert.Contains(remark, resumed.Error, StringComparison.Ordinal));
        Assert.Equal(
            resumed.Error.Split('\n').Where(line => line.StartsWith("warning: ", StringComparison.Ordinal)),
            resumed.Json.At("warnings").EnumerateArray().Select(warning => $"warning: {warning.GetString()}"));
        Assert.Equal(resumed.Json.Numbers("reflection"),
            Kite(0, "transmission", "out", "--overwrite").Succeeded().Json.Numbers("reflection"));
    }

    // A bound mode of a waveguide, whose tail is still strong at the back of the layer.
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ARunThatGrowsFailsButKeepsItsResultsAndNamesTheLine(int ranks)
    {
        string wide = File.ReadAllText(Repository.PathOf("tests/reference/cases/pml-growth.toml"));
        scratch.Write(
            "case.toml",
            wide.With("5.5,", "3.5,").With("2.75", "1.75").With("2.25", "1.25")
                .With("2.85", "1.85").With("2.8,", "1.8,"));
        KiteResult failed = Kite(ranks, "run", "out", "--no-pictures");
        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("error: the PML gave back more energy than it took", failed.Error, StringComparison.Ordinal);
        Assert.Matches(@"warning: the line at 0\.4\d+ grows", failed.Error);
        using var result = JsonDocument.Parse(File.ReadAllText(scratch.PathOf("out/result.json")));
        Assert.Equal(
            result.RootElement.At("end").GetDouble(), Csv.ReadRows(scratch.PathOf("out/energy.csv")).Last()[0]);
        Assert.Equal(1, Kite(0, "run", "out", "--no-pictures", "--resume").ExitCode);
    }

    private KiteResult Kite(int ranks, string command, string folder, params string[] flags) =>
        KiteProcess.Execute(
            KiteProcess.Command(ranks, [command, "case.toml", "--out", folder, "--json", .. flags]), scratch.Path);

    // A folder in the way of the second snapshot ends the first part after a checkpoint.
    private JsonElement BreakAndResume(string folder, int ranksBefore, int ranksAfter)
    {
        string obstacle = Directory.CreateDirectory(scratch.PathOf(
            $"{folder}/fields-0001.{(ranksBefore == 0 ? "vtu" : "pvtu")}")).FullName;
        Assert.NotEqual(0, Kite(ranksBefore, "run", folder).ExitCode);
        Directory.Delete(obstacle);
        KiteResult resumed = Kite(ranksAfter, "run", folder, "--resume").Succeeded();
        Assert.Matches("resuming .* at step [1-9]", resumed.Error);
        return resumed.Json;
    }
}
