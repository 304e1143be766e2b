using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace KiteVerify.Tests.EndToEnd.Commands;

public class CommandLineTests
{
    private const string Square = "examples/meshes/square.msh";

    [Theory]
    [InlineData("Did you mean 'eigen'", "eigne", Square)]
    [InlineData("Did you mean '--order'", "eigen", Square, "--ordre", "3")]
    [InlineData("kite eigen --help", "eigen")]
    [InlineData("--order: order must be a whole number from 0 to 12", "eigen", Square, "--order", "13")]
    [InlineData("two conventions", "eigen", Square, "--polarization", "TM")]
    [InlineData("REGION=VALUE", "eigen", Square, "--epsilon", "4")]
    [InlineData("--epsilon: unknown region 'lft'. Did you mean 'left'", "eigen", "examples/meshes/two-material.msh", "--epsilon", "lft=4")]
    [InlineData("--frequency", "eigen", Square, "--walls", "absorbing")]
    [InlineData("does not fit in memory", "eigen", Square, "--refine", "14")]
    [InlineData("[time]", "run", Square)]
    [InlineData("absent.toml: there is no such file", "check", "absent.toml")]
    [InlineData("above the stability limit 0.005", "check", "examples/waveguide.toml", "--step", "0.01")]
    public void BadInputGetsOneMessage(string phrase, params string[] arguments) =>
        KiteProcess.Run([.. arguments, "--json"]).Refused(phrase);

    [Fact]
    public void OnlyACountThatWasGivenMustBeMet()
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write("two-triangles.toml", "[mesh]\nshape = 'rectangle'\nh = 1\n[method]\norder = 0");
        Assert.Equal(
            2, KiteProcess.Run("eigen", file, "--json").Succeeded().Json.GetProperty("eigenvalues").GetArrayLength());
        KiteProcess.Run("eigen", file, "--count", "3", "--json").Refused("has only 2");
    }

    [Fact]
    public void FlagsOverrideTheCaseAndNothingIsWrittenWithoutOut()
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write(
            "box.toml", "[mesh]\nshape = 'rectangle'\nh = 0.5\n[method]\norder = 0\n[eigen]\ninterval = [0, 1]");
        JsonElement result = KiteProcess
            .RunIn(scratch.Path,
                "eigen box.toml --order 7 --refine 1 --walls pmc --mu domain=2 --count 1 --json".Split(' '))
            .Succeeded().Json;
        Assert.Equal(32, result.GetProperty("triangles").GetInt32());
        Assert.Equal(
            Math.PI * Math.PI, Assert.Single(result.GetProperty("eigenvalues").EnumerateArray()).GetDouble(), 1e-9);
        Assert.Equal(0.5, result.GetProperty("frequencies")[0].GetDouble(), 1e-9);
        Assert.Equal([file], Directory.GetFileSystemEntries(scratch.Path));
    }

    [Fact]
    public void CheckReportsTheJobWithWhatWasAssumedAndWhatGradingCosts()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("l.toml", "[mesh]\nshape = 'l-shape'\nh = 0.5\n[initial]\nHz = 'x'\n[time]\nend = 1");
        JsonElement plain = KiteProcess.RunIn(scratch.Path, "check", "l.toml", "--json").Succeeded().Json;
        KiteResult graded =
            KiteProcess.RunIn(scratch.Path, "check", "l.toml", "--json", "--grade-corners", "6").Succeeded();
        Assert.Contains("left as vacuum: 'domain'", graded.Error, StringComparison.Ordinal);
        double told = double.Parse(
            Regex.Match(graded.Error, @"about (\d+) times shorter").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.InRange(
            plain.GetProperty("stable_step").GetDouble() / graded.Json.GetProperty("explicit_limit").GetDouble(),
            told / 1.5, told * 1.5);
        Assert.Equal(1, plain.GetProperty("steps").GetInt32() * plain.GetProperty("step").GetDouble(), 1e-14);
        Assert.InRange(plain.GetProperty("memory_bytes").GetDouble(), 1e7, 2e8);
    }
}
