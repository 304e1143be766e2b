using System.Text.Json.Nodes;
using KiteVerify.Problems.Exact;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace KiteVerify.Tests.Property.Exact;

public sealed class ExactSolutionTests
{
    private static readonly JsonNode Reference =
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/exact.json")));

    [Fact]
    public void TwoMaterialRootsAreTheTabulatedOnes() =>
        AssertSpectrum("two-material", LayeredBox.TwoMaterialCavity.Lowest);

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

    // M. Dauge, "Benchmark computations for Maxwell equations". The first is 7e-11 from R. S. Jones's.
    [Fact]
    public void ThickLHasThePublishedValues() => Assert.Equal(
        [9.63972384472, 11.3452262252, 13.4036357679, 15.1972519265, 19.5093282458,
            .. Enumerable.Repeat(19.7392088022, 3)],
        PrismSpectrum.OfThickL(8),
        (a, b) => Math.Abs(a / b - 1) <= 1e-10);

    [Fact]
    public void CubeHasSumsOfThreeSquares() => AssertClose(
        [.. ((int[])[2, 2, 2, 3, 3, 5, 5, 5, 5, 5, 5, 6]).Select(sum => sum * Math.PI * Math.PI)],
        PrismSpectrum.OfBox(12, new(1, 1, 1)));

    [Fact]
    public void TwoEqualDielectricsAreOneBox() =>
        AssertClose(PrismSpectrum.OfBox(40, new(1.3, 0.8, 0.6)),
            LayeredBox.LowestInSpace(40, new(1.3, 0.8, 0.6), 0.5, 1));

    // The zeros are from Harrington, "Time-Harmonic Electromagnetic Fields", chapters 5 and 6.
    [Fact]
    public void SphereAndPillboxHaveTheTabulatedWavenumbers()
    {
        static void AssertRoots(double[] eigenvalues, params (double Value, int Copies)[] expected) => Assert.Equal(
            expected.SelectMany(root => Enumerable.Repeat(root.Value, root.Copies)),
            eigenvalues.Select(Math.Sqrt),
            (a, b) => Math.Abs(a - b) < 1e-3);
        AssertRoots(SphereSpectrum.Lowest(35),
            (2.744, 3), (3.870, 5), (4.493, 3), (4.973, 7), (5.763, 5), (6.062, 9), (6.117, 3));
        AssertRoots(
            PrismSpectrum.OfCylinder(6, 1),
            (2.405, 1), (double.Hypot(1.841, Math.PI), 2), (3.832, 2), (double.Hypot(2.405, Math.PI), 1));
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
        double[] Trace(Func<double, double> signal) =>
            [.. times.Select(t => new WaveguideField(signal).Ez(new(0.5, 1), t))];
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
            CreateVector.Dense([0.3, 1]), 0, 1, 20001, (_, y) =>
                CreateVector.Dense([Omega * y[1] - gamma * y[0], -Omega * y[0]]))[^1];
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
