using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Devices;

public sealed class FrequencyDomainCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheRingHasBothCopiesOfItsMode()
    {
        JsonElement result = KiteProcess
            .Run("eigen", "examples/ring.toml", "--frequency", "0.147", "--count", "2", "--order", "7", "--json")
            .Succeeded().Json;
        Assert.Equal([0.147431032867, 0.147431032867], Numbers(result.GetProperty("frequencies")), (a, b) =>
            Math.Abs(a / b - 1) < 1e-8);
        Assert.Equal([343.9164578, 343.9164578], Numbers(result.GetProperty("q")), (a, b) =>
            Math.Abs(a / b - 1) < 1e-5);
        Assert.False(result.GetProperty("count_proved").GetBoolean());
    }

    [Fact]
    public void RanksShareFrequenciesAndAgreeWithOneProcess()
    {
        double[] Absorbed(int ranks) => Numbers(KiteProcess
            .RunOnRanks(ranks, "solve", "examples/silver-wire.toml", "--order", "2", "--no-pictures",
                "--json", "--out", scratch.PathOf($"{ranks}"))
            .Succeeded().Json.GetProperty("absorbed").GetProperty("silver"));
        Assert.Equal(Absorbed(0), Absorbed(2), (a, b) => Math.Abs(a / b - 1) < 1e-9);
        Assert.Single(Directory.GetFiles(scratch.PathOf("2"), "field-*-re.vtu"));
    }

    [Fact]
    public void BothBackendsAgreeOnAProblemSpreadOverRanks()
    {
        KiteResult result = KiteProcess.RunOnRanks(
            2, "compare", "examples/silver-wire.toml", "--order", "2", "--frequency", "8e14", "--count", "2", "--json");
        Assert.Equal(3, result.Succeeded().Json.GetProperty("checks").GetArrayLength());
    }

    private static double[] Numbers(JsonElement list) =>
        [.. list.EnumerateArray().Select(number => number.GetDouble())];
}
