using KiteVerify.CellMethod.Integrators;

namespace KiteVerify.Tests.Property.Core;

public class SplittingSchemeTests
{
    public static TheoryData<int> Orders => [.. SplittingScheme.All.Select(scheme => scheme.Order)];

    [Theory]
    [MemberData(nameof(Orders))]
    public void OneStepOfAnOscillatorErrsAtTheNextOrder(int order)
    {
        double Error(double x)
        {
            var step = Step(order, x);
            return Math.Abs(step.XX - Math.Cos(x)) + Math.Abs(step.XY - Math.Sin(x)) + Math.Abs(step.YX + Math.Sin(x));
        }

        Assert.Equal(order + 1, Math.Log2(Error(0.1) / Error(0.05)), 0.1);
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void TheLimitIsWhereStabilityFirstEnds(int order)
    {
        double limit = SplittingScheme.OfOrder(order).Limit;
        Assert.All(Enumerable.Range(1, 999), i => Assert.InRange(Step(order, limit * i / 1000).XX, -1, 1));
        Assert.Equal(-1, Step(order, limit).XX, 1e-12);
        Assert.True(Step(order, 1.005 * limit).XX < -1);
    }

    [Fact]
    public void AnUnknownOrderIsRefusedWithTheChoices() =>
        Assert.Contains("2, 4, 6", Assert.Throws<InputException>(() => SplittingScheme.OfOrder(3)).Message);

    private static Matrix3 Step(int order, double x)
    {
        var scheme = SplittingScheme.OfOrder(order);
        var step = new Matrix3(1, 0, -scheme.Magnetic[0] * x, 1);
        for (int i = 0; i < scheme.Electric.Length; i++)
        {
            step =
                new Matrix3(1, 0, -scheme.Magnetic[i + 1] * x, 1) * new Matrix3(1, scheme.Electric[i] * x, 0, 1) * step;
        }

        return step;
    }
}
