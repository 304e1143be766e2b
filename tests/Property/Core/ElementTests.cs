using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Core;

public class ElementTests
{
    public static TheoryData<int> Orders => [.. Enumerable.Range(0, Elements.HighestOrder + 1)];

    [Theory]
    [MemberData(nameof(Orders))]
    public void TheBasisIsOrthonormalAwayFromThePointsItWasBuiltOn(int order)
    {
        foreach (var shape in new[] { CellShape.Triangle, CellShape.Parallelogram })
        {
            var samples = new MirrorBasis(shape, order).Sample(Quadrature.OnCorner(shape, order + 4));
            var error = samples.Transposed() * samples;
            error.Add(-1, DenseMatrix.Identity(error.Rows));
            Assert.InRange(error.Values.Worst(Math.Abs), 0, 2e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void TheModesHoldTheWholeTraceAndMirrorEachOther(int order)
    {
        var basis = new MirrorBasis(CellShape.Triangle, order);
        DenseMatrix Modes(int side) =>
            DenseMatrix.FromRows(
                basis.Size, [.. Enumerable.Range(0, basis.Modes).Select(mode => basis.Trace(side, mode))]);
        var error = basis.Sample(Quadrature.OnSide(0, order + 3)) * Modes(0).Transposed() * Modes(1);
        var trace = basis.Sample(Quadrature.OnSide(1, order + 3));
        error.Add(-1, trace);
        Assert.InRange(error.Values.Worst(Math.Abs), 0, 1e-12 * trace.Values.Worst(Math.Abs));
    }

    // From a separate implementation; −14/23 is exact.
    [Theory]
    [InlineData(1, new[] { -14.0 / 23, 1 })]
    [InlineData(4, new[] { -0.604631, -0.304677, 0.253646, 0.401100, 1 })]
    public void TheOverlapsAreTheKnownOnes(int order, double[] expected) =>
        Assert.Equal(expected, new MirrorBasis(CellShape.Triangle, order).Sigma, (a, b) => Math.Abs(a - b) < 1e-6);

    [Theory]
    [MemberData(nameof(Orders))]
    public void TheCellSpacesHaveTheirDimensions(int p)
    {
        Assert.Equal(1 + 3 * p * (p + 1) / 2, Elements.Standard(CellShape.Triangle, p).Magnetic.Size);
        Assert.Equal(1 + 2 * p * (p + 1), Elements.Standard(CellShape.Parallelogram, p).Magnetic.Size);
        Assert.Equal(3 * (p + 1) * (p + 1), Elements.Swapped(CellShape.Triangle, p).Electric.Size);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(23)]
    public void GaussRulesAreExactToTheirDegree(int count)
    {
        var rule = Quadrature.OnSide(0, count);
        double integral =
            rule.Points.Zip(rule.Weights, (point, weight) => weight * Math.Pow(2 * point.X, 2 * count - 1)).Sum();
        Assert.Equal(0.25 / count, integral, 1e-15);
    }
}
