using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Verification;

public sealed class ErrorsTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ANaNInAnyPlaceIsNeverLost(int place)
    {
        double[] sound = [1, 3, 2], broken = [.. sound];
        broken[place] = double.NaN;
        Assert.Equal(3, sound.Worst(Math.Abs));
        Assert.All(
            [
                broken.Worst(), broken.Worst(Math.Abs), Errors.Absolute(broken, broken),
                Errors.Relative(broken, sound), Errors.Relative(sound, broken),
                Errors.OfSpectrum(broken, broken),
            ],
            error => Assert.True(double.IsNaN(error)));
    }

    [Fact]
    public void AMissingValueIsNeverLost()
    {
        double[] none = [], two = [1, 2], three = [1, 2, 3];
        Assert.Equal([(1, 1, 1), (2, 2, 2)], two.ZipExactly(two, two));
        Assert.Throws<ComputationException>(() => two.ZipExactly(three));
        Assert.Throws<ComputationException>(() => three.ZipExactly(three, two));
        Assert.Throws<ComputationException>(() => none.ZipExactly(none));
        Assert.Throws<InvalidOperationException>(() => none.Worst());
        Assert.Equal(double.PositiveInfinity, Errors.OfSpectrum(two, three));
        Assert.Equal(double.PositiveInfinity, Errors.Relative(two, none));
    }
}
