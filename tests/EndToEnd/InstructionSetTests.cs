namespace KiteVerify.Tests.EndToEnd;

public class InstructionSetTests
{
    // The closed form of the waveguide at t = 4.
    private const double Exact = -0.08696390908265636;

    [Theory]
    [InlineData("DOTNET_EnableAVX512", 256)]
    [InlineData("DOTNET_EnableAVX2", 128)]
    public void TheWaveguideIsRightWithoutTheWiderVectors(string instructionSet, int mostBits)
    {
        using var scratch = new ScratchFolder();
        KiteResult Run(params string[] arguments) =>
            KiteProcess.Execute(KiteProcess.Command(0, arguments), environment: (instructionSet, "0"));
        Assert.InRange(Run("doctor", "--json").Json.GetProperty("simd_bits").GetInt32(), 128, mostBits);
        var run =
            Run("run", "examples/waveguide.toml", "--out", scratch.Path, "--no-pictures", "--json").Succeeded().Json;
        Assert.Equal(Exact, run.GetProperty("probes").GetProperty("centre").GetProperty("Ez").GetDouble(), 1e-5);
    }
}
