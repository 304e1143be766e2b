using KiteVerify.Problems.Studies;

namespace KiteVerify.Tests.Property.Studies;

public sealed class ConvergenceTests
{
    private static readonly double[] Halved = [1, 0.5, 0.25, 0.125];

    [Theory]
    [InlineData(4.0 / 3)]
    [InlineData(8)]
    public void PowerLawGivesItsRateAndLimit(double rate)
    {
        foreach (double[] sizes in new[] { Halved, [1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5] })
        {
            double[] values = [.. sizes.Select(size => 3 - Math.Pow(size, rate))];
            var blind = new Convergence("value", sizes, values, exact: null);
            Assert.Equal(rate, new Convergence("value", sizes, values, 3).Rate, 1e-6);
            Assert.Equal(rate, blind.Rate, 1e-6);
            Assert.Equal(3, blind.Limit, 1e-8);
            Assert.InRange(blind.ErrorEstimate / (3 - values[^1]), 1, 1.5);
        }
    }

    [Fact]
    public void RoundingIsNotMistakenForARate()
    {
        var study = new Convergence(
            "value", [.. Halved, 0.0625], [1 + 1e-4, 1 + 1e-7, 1 + 1e-10, 1 + 1e-13, 1 - 2e-13], exact: null);
        Assert.Equal(Math.Log2(1000), study.Rate, 0.01);
        Assert.True(double.IsNaN(study.Rates[^1]));
        Assert.InRange(study.ErrorEstimate, 2e-13, 2e-12);
    }

    [Fact]
    public void OscillatingValuesAreBoundedByTheirLastChange()
    {
        var study = new Convergence("value", Halved, [2, 0.75, 1.0625, 0.984375], exact: null);
        Assert.Equal(0.078125, study.ErrorEstimate, 1e-12);
    }

    [Fact]
    public void OneLuckyLevelDoesNotShrinkTheEstimate()
    {
        var study = new Convergence("value", Halved, [1 + 1e-2, 1 + 1e-3, 1 + 1.1e-5, 1 + 5e-6], exact: null);
        Assert.InRange(study.ErrorEstimate, 5e-6, 1e-5);
    }

    [Fact]
    public void DivergingValuesGetNoEstimate()
    {
        var study = new Convergence("value", Halved, [1, 2, 4, 8], exact: null);
        Assert.True(double.IsNaN(study.Rate) && double.IsNaN(study.ErrorEstimate) && double.IsNaN(study.Limit));
    }
}
