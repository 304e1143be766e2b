using System.Text.Json;
using KiteVerify.Problems.Exact;

namespace KiteVerify.Tests.EndToEnd;

public sealed class ConvergeCommandTests : IDisposable
{
    private const string Square = "examples/meshes/square.msh";
    private const string LShape = "examples/meshes/l-shape.msh";

    private readonly ScratchFolder scratch = new();

    [Fact]
    public void SmoothModeConvergesAtTwiceTheOrder()
    {
        string text =
            Run(0, Square, "--order", "2", "--levels", "3", "--mode", "4", "--exact", "2*pi^2").Succeeded().Output;
        JsonElement result = JsonElement.Parse(File.ReadAllText(scratch.PathOf("out/result.json")));
        Assert.Contains("observed rate", text, StringComparison.Ordinal);
        Assert.Equal(4, First(result).GetProperty("rate").GetDouble(), 0.1);
        Assert.Equal(
            [66, 264, 1056],
            result.GetProperty("levels").EnumerateArray().Select(level => level.GetProperty("triangles").GetInt32()));
        Assert.Equal(4, File.ReadAllLines(scratch.PathOf("out/convergence.csv")).Length);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(scratch.PathOf("out/convergence.png"))[1..4]);
    }

    // The mode has an r^(2/3) singularity, so its eigenvalue converges as h^(4/3).
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void SingularModeShowsItsRateAndErrorWithoutAnExactValue(int ranks)
    {
        JsonElement quantity = First(Run(ranks, LShape, "--order", "3", "--json", "--no-pictures").Succeeded().Json);
        Assert.Equal(4.0 / 3, quantity.GetProperty("rate").GetDouble(), 0.05);
        Assert.InRange(EstimateOverError(quantity, LShapeSpectrum.Neumann[1]), 1, 1.5);
    }

    [Fact]
    public void OrderStudyFollowsEveryNonzeroMode()
    {
        JsonElement quantities =
            Run(0, LShape, "--study", "p", "--count", "3", "--json").Succeeded().Json.GetProperty("quantities");
        Assert.Equal(2, quantities.GetArrayLength());
        Assert.All([1, 2],
            mode => Assert.InRange(EstimateOverError(quantities[mode - 1], LShapeSpectrum.Neumann[mode]), 1, 2));
    }

    [Fact]
    public void RunIsJudgedByItsProbe()
    {
        string[] flags =
            ["--study", "p", "--order", "3", "--levels", "3", "--time-order", "4", "--step", "0.005", "--json"];
        JsonElement quantity = First(Run(0, ["examples/waveguide.toml", .. flags]).Succeeded().Json);
        Assert.Equal("Ez at centre", quantity.GetProperty("name").GetString());
        Assert.Equal(new WaveguideField(WaveguideField.Pulse).Ez(new(0.5, 1), 4),
            quantity.GetProperty("values")[2].GetDouble(), 1e-5);
    }

    [Theory]
    [InlineData("--levels 2", "from 3 to 13")]
    [InlineData("--levels 13", "does not fit in memory")]
    [InlineData("--study p --order 11", "highest order")]
    [InlineData("--study q", "unknown study")]
    [InlineData("--mode 1", "zero modes")]
    [InlineData("--mode 99999", "has only 2046")]
    [InlineData("--count 4 --exact 1", "once for each")]
    [InlineData("--interval 1 20", "interval")]
    [InlineData("--end 1", "probes")]
    public void RefusesBeforeAnyWork(string flags, string phrase)
    {
        Run(0, [Square, .. flags.Split(' ')]).Refused(phrase);
        Assert.False(Directory.Exists(scratch.PathOf("out")));
    }

    public void Dispose() => scratch.Dispose();

    private static JsonElement First(JsonElement result) => result.GetProperty("quantities")[0];

    private static double EstimateOverError(JsonElement quantity, double exact) =>
        quantity.GetProperty("error_estimate").GetDouble()
            / Math.Abs(quantity.GetProperty("values").EnumerateArray().Last().GetDouble() - exact);

    private KiteResult Run(int ranks, params string[] arguments) =>
        KiteProcess.RunOnRanks(ranks, ["converge", .. arguments, "--out", scratch.PathOf("out")]);
}
