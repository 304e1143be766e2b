namespace KiteVerify.Tests.EndToEnd.Runs;

public sealed class ResultFolderTests : IDisposable
{
    private const string Case = """
        [mesh]
        shape = "rectangle"
        h = 0.5
        [output]
        pictures = false
        [[probes]]
        name = "=a,\"b\""
        at = [0.3, 0.3]
        [time]
        end = 1
        step = 0.001

        """;

    private readonly ScratchFolder scratch = new();

    public ResultFolderTests() => scratch.Write("box.toml", Case + "[initial]\nHz = 'x'");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void EachRunGetsANewFolderAndItsResolvedCaseRepeatsIt()
    {
        Run("box.toml", "--order", "2", "--epsilon", "default=1+x").Succeeded();
        Assert.Equal("box.results/run-2", Run("box.toml", "--json").Json.GetProperty("out").GetString());
        Assert.Contains(
            "run-2 has finished already", Run("box.toml", "--resume").Succeeded().Error, StringComparison.Ordinal);
        Run("box.results/run-1/resolved.toml", "--out", "again").Succeeded();
        Assert.Equal(Read("box.results/run-1/probes.csv"), Read("again/probes.csv"));
        Assert.NotEqual(Read("box.results/run-2/probes.csv"), Read("again/probes.csv"));
        Assert.StartsWith("time,\"'=a,\"\"b\"\".Ex\",", Read("again/probes.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void EarlierResultsAreReplacedOnlyOnRequestAndOnlyByAValidCase()
    {
        Run("box.toml", "--out", ".").Succeeded();
        string first = Read("probes.csv");
        Run("box.toml", "--out", ".", "--order", "1").Refused("already holds results", "--overwrite");
        Run("box.toml", "--out", ".", "--step", "1", "--overwrite").Refused("stability limit");
        Assert.Equal(first, Read("probes.csv"));
        Run("box.toml", "--out", ".", "--order", "1", "--overwrite").Succeeded();
        Assert.NotEqual(first, Read("probes.csv"));
        Assert.True(File.Exists(scratch.PathOf("box.toml")));
    }

    [Theory]
    [InlineData("sqrt(0.25 - t)", "step 25[01]")]
    [InlineData("exp(1000 * t)", "not finite at step 400 .* it was finite at step 350")]
    public void ARunThatTurnsNonFiniteStopsAndKeepsItsRows(string signal, string message)
    {
        scratch.Write("box.toml", Case + $"[[sources]]\nregion = 'domain'\nMz = '{signal}'");
        KiteResult result = Run("box.toml", "--out", "out", "--json");
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Matches(message, result.Error);
        Assert.InRange(Formats.Results.Csv.ReadRows(scratch.PathOf("out/probes.csv")).Last()[0], 0.2, 0.4);
    }

    [Fact]
    public void ATerminalGetsAProgressBar()
    {
        const string InTerminal = "import pty, sys; sys.exit(pty.spawn(sys.argv[1:]))";
        KiteResult result =
            KiteProcess.Execute(
                ["python3", "-c", InTerminal, .. KiteProcess.Command(0, "run", "box.toml")], scratch.Path).Succeeded();
        Assert.Matches(@"\[[#-]+\] +\d+%", result.Output);
        Assert.DoesNotContain('%', Run("box.toml").Error);
    }

    private KiteResult Run(params string[] arguments) => KiteProcess.RunIn(scratch.Path, ["run", .. arguments]);

    private string Read(string file) => File.ReadAllText(scratch.PathOf(file));
}
