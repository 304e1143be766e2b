using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Measuring;
using Xunit.Abstractions;

namespace KiteVerify.Tests.EndToEnd.Devices;

/// <summary>
/// The examples of docs/devices.md against their closed forms. The output has the figures of that page.
/// </summary>
public sealed class DeviceExampleTests(ITestOutputHelper output) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Ez", 0)]
    [InlineData("Hz", 2)]
    public void ASlabFollowsAirysFormula(string polarization, int ranks)
    {
        JsonElement result = Run("transmission", "slab", polarization, ranks);
        double[][] rows = [.. Csv.ReadRows(scratch.PathOf("out/transmission.csv"))];
        Assert.Equal(51, rows.Length);
        AssertAtMost(1e-4, "T", rows.Worst(row => Math.Abs(row[1] - new DielectricSlab(2, 0.5).Transmission(row[0]))));
        AssertAtMost(1e-4, "R + T", rows.Worst(row => Math.Abs(row[1] + row[2] - 1)));
        Assert.Equal(rows.Select(row => row[2]), result.Numbers("reflection"));
        Assert.Equal(result.At("reference", "step").GetDouble(), result.At("device", "step").GetDouble());
        Assert.Equal(ranks == 0 ? "managed" : "petsc", result.At("backend").GetString());
        Assert.True(File.Exists(scratch.PathOf("out/transmission.png")));
    }

    [Theory]
    [InlineData("Ez")]
    [InlineData("Hz")]
    public void ACylinderFollowsTheMieSeries(string polarization)
    {
        JsonElement result = Run("run", "cylinder", polarization);
        var exact = new DielectricCylinder(2.25, Named(polarization));
        double[] errors = [.. result.Numbers("monitors", "cross_section", "ring")
            .Zip(result.Numbers("monitors", "frequencies"),
                (width, frequency) => Math.Abs(width / exact.ScatteringWidth(frequency) - 1))];
        Assert.Equal(41, errors.Length);
        AssertAtMost(1e-3, "width", errors.Worst(Math.Abs));
        Assert.True(result.At("decay", "stopped").GetBoolean());
        Assert.True(File.Exists(scratch.PathOf("out/cross-section.png")));
    }

    [Theory]
    [InlineData("Ez", 0.55)]
    [InlineData("Hz", 0.61)]
    public void ADiskRingsAtTheRootsOfItsBesselEquation(string polarization, double near)
    {
        var exact = new DielectricCylinder(6.25, Named(polarization));
        (double Frequency, double Q, double QError)[] found =
            [.. Run("run", "whispering-gallery", polarization).At("ringdown", "resonances")
                .EnumerateArray().Select(line =>
                    (line.At("frequency").GetDouble(), line.At("q").GetDouble(), line.At("q_error").GetDouble()))];
        var root = exact.Resonance(6, near);
        var sixth = found.Where(line => line.Q > 50).MinBy(line => Math.Abs(line.Frequency - root.Frequency));
        AssertAtMost(1e-4, "frequency", Math.Abs(sixth.Frequency / root.Frequency - 1));
        AssertAtMost(1e-2, "Q", Math.Abs(sixth.Q / root.Q - 1));

        // Every line is a root for some order, within its error and the mesh's.
        Assert.All(
            found,
            line => Assert.Contains(
                Enumerable.Range(0, 8), order => IsNear(exact, order, line.Frequency, line.Q, line.QError)));
        Assert.True(File.Exists(scratch.PathOf("out/resonances.png")));
    }

    [Fact]
    public void AnOpenEigenproblemAsksForAFrequency() => KiteProcess.Run("eigen", "examples/cylinder.toml")
        .Refused("a PML", "kite eigen", "--frequency");

    private static bool IsNear(DielectricCylinder exact, int order, double frequency, double q, double error)
    {
        try
        {
            var root = exact.Resonance(order, frequency);
            return Math.Abs(root.Frequency / frequency - 1) < 1e-4 + error / (q * q)
                && Math.Abs(root.Q - q) < 0.01 * q + 2 * error;
        }
        catch (ComputationException)
        {
            return false;
        }
    }

    private static Physics Named(string name) => Physics.All.Single(physics => physics.Name == name);

    private void AssertAtMost(double limit, string what, double error)
    {
        output.WriteLine($"error of {what}: {error:0.0e0}");
        Assert.InRange(error, 0, limit);
    }

    private JsonElement Run(string command, string example, string polarization, int ranks = 0)
    {
        string path = scratch.Write("case.toml", DeviceCases.Text(example, polarization));
        KiteResult result = KiteProcess.Execute(KiteProcess.Command(
            ranks, command, path, "--out", "out", "--json"), scratch.Path).Succeeded();
        Assert.DoesNotContain("warning", result.Error, StringComparison.Ordinal);
        return result.Json;
    }
}
