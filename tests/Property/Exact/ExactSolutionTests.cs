using System.Text.Json.Nodes;
using KiteVerify.Problems.Exact;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace KiteVerify.Tests.Property.Exact;

public sealed class ExactSolutionTests
{
    private static readonly JsonNode Reference = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/exact.json")));

    [Fact]
    public void TwoMaterialRootsAreTheTabulatedOnes() => AssertSpectrum("two-material", LayeredBox.TwoMaterialCavity.Lowest);

    [Fact]
    public void BesselZerosAreTheTabulatedOnes()
    {
        AssertSpectrum("disk", count => DiskSpectrum.Lowest(count, ScalarWall.Neumann));
        AssertSpectrum("disk-ez", count => DiskSpectrum.Lowest(count, ScalarWall.Dirichlet));
    }

    [Fact]
    public void LShapeValuesAreThePublishedOnes()
    {
        AssertSpectrum("l-shape", _ => [.. LShapeSpectrum.Neumann]);
        AssertSpectrum("l-shape-ez", _ => [.. LShapeSpectrum.Dirichlet]);
    }

    [Fact]
    public void SquareHasSumsOfTwoSquares()
    {
        static double[] Scaled(params int[] sums) => [.. sums.Select(sum => sum * Math.PI * Math.PI)];
        AssertClose(Scaled(0, 1, 1, 2, 4, 4, 5, 5, 8, 9, 9), BoxSpectrum.Lowest(11, ScalarWall.Neumann));
        AssertClose(Scaled(2, 5, 5, 8, 10, 10, 13, 13, 17, 17, 18), BoxSpectrum.Lowest(11, ScalarWall.Dirichlet));
    }

    [Fact]
    public void TwoEqualFluidsAreOneRoom()
    {
        foreach (ScalarWall walls in Enum.GetValues<ScalarWall>())
        {
            var room = new LayeredBox(LayeredBox.Layer.Fluid(1, 1.2, 3), LayeredBox.Layer.Fluid(2, 1.2, 3), 1.7, walls);
            AssertClose([.. BoxSpectrum.Lowest(60, walls, 3, 1.7).Select(value => 9 * value)], room.Lowest(60));
        }
    }

    [Fact]
    public void WaveguideFollowsTheTabulatedTraces()
    {
        double[] times = Numbers(Reference["waveguide"]["times"]);
        double[] Trace(Func<double, double> signal) => [.. times.Select(t => new WaveguideField(signal).Ez(new(0.5, 1), t))];
        JsonNode signals = Reference["waveguide"]["signals"];
        AssertClose(Numbers(signals["sin(2*pi*t)"]), Trace(WaveguideField.Sine));
        AssertClose(Numbers(signals["exp(-((t-1.5)/0.3)^2)*sin(2*pi*t)"]), Trace(WaveguideField.Pulse));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(25)]
    public void LossyModeSolvesItsEquations(double gamma)
    {
        const double Omega = 4;
        Vector<double> integrated = RungeKutta.FourthOrder(
            CreateVector.Dense([0.3, 1]), 0, 1, 20001, (_, y) => CreateVector.Dense([Omega * y[1] - gamma * y[0], -Omega * y[0]]))[^1];
        var (electric, magnetic) = new LossyMode(Omega, gamma).At(1, 0.3, 1);
        AssertClose([.. integrated], [electric, magnetic]);
    }

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(number => (double)number)];

    private static void AssertSpectrum(string name, Func<int, double[]> lowest)
    {
        double[] expected = Numbers(Reference[name]["eigenvalues"]);
        AssertClose(expected, lowest(expected.Length));
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Max(1, Math.Abs(a)));
}
