namespace KiteVerify.Verification.Specimens;

/// <summary>
/// A polynomial of full degree that stays near 1 on a random mesh: a product of random linear factors.
/// </summary>
internal sealed class RandomPolynomial(int degree, Random random, int dimension)
{
    private readonly (double Offset, Point Slope)[] factors =
        [.. Enumerable.Range(0, degree).Select(_ => (1 + random.NextDouble(), 0.3 * random.NextPoint(dimension)))];
    private readonly double scale = random.NextFactor();

    public (double Value, Point Gradient) At(Point position)
    {
        (double value, Point gradient) = (scale, default);
        foreach (var (offset, slope) in factors)
        {
            double factor = (offset + slope.Dot(position)) / offset;
            (value, gradient) = (value * factor, factor * gradient + value / offset * slope);
        }

        return (value, gradient);
    }
}
