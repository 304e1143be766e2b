using System.Globalization;
using System.Text.RegularExpressions;

namespace KiteVerify.Tests.EndToEnd.Installation;

[Collection(nameof(Packages))]
public sealed class LibraryTests(BuiltSamples samples) : IClassFixture<BuiltSamples>
{
    [Theory]
    [InlineData("released", "tests/reference/library-0.1.0.md")]
    [InlineData("manual", "docs/library.md")]
    public void AProgramPrintsWhatItsPageSays(string program, string page) =>
        Assert.Equal(string.Concat(Repository.Blocks(page, "text")), samples.Run(program).Succeeded().Output);

    [Fact]
    public void AShortBackendOfOnesOwnPassesTheSuite()
    {
        Assert.InRange(File.ReadAllLines(samples.PathOf("dense-backend/DenseBackend.cs")).Length, 1, 149);
        string output = samples.Run("dense-backend").Succeeded().Output;
        Assert.All(
            ["reference eigenvalues", "backends agree on spectra", "PML: no growth at the default step"],
            check => Assert.Contains($"passed {check} [dense]", output, StringComparison.Ordinal));
    }

    [Fact]
    public void AChangedElementFailsTheChecksOfItsCurlAndNoOther()
    {
        string[] runs = samples.Run("own-element").Succeeded().Output.Split("curl times 1.01");
        static string[] With(string verdict, string output) =>
            [.. Regex.Matches(output, $@"{verdict} (.*) \[managed\]: \d").Select(match => match.Groups[1].Value)];
        Assert.Equal(6, With("passed", runs[0]).Length);
        Assert.Equal(
            ["skew-symmetry", "semi-discrete energy is conserved", "discrete energy is conserved in time"],
                With("passed", runs[1]));
        Assert.Equal(
            [
                "order 0 is the incidence matrix",
                "vector polynomials and their curls are exact",
                "scalar polynomials and their curls are exact",
            ],
            With("FAILED", runs[1]));
    }

    // Lamé's lowest mode is a sum of three sines. At the centre it is 3√3/2, and its square has the mean 3/2
    // on the area √3/4.
    [Fact]
    public void TheScriptSolvesSamplesAndDrawsATriangle()
    {
        string output = samples.Dotnet("run", "study.cs", "--disable-build-servers", "--artifacts-path", "script")
            .Succeeded().Output;
        double[] printed = [.. Regex.Matches(output, @"\d+\.\d+")
            .Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];
        Assert.Equal(16 * Math.PI * Math.PI / 3, printed[0], 1e-7);
        Assert.Equal(1.5 * Math.Sqrt(3) / Math.Sqrt(1.5 * Math.Sqrt(3) / 4), printed[1], 1e-5);
        Assert.All(["mode.png", "mode.vtu"], file => Assert.True(new FileInfo(samples.PathOf(file)).Length > 10_000));
    }
}
