namespace KiteVerify.Verification.Specimens;

/// <summary>
/// A random polynomial of exactly the given degree, for the checks that the spaces hold polynomials. It is a constant
/// times a product of linear factors 1 + slope·x / offset, so it stays of moderate size on a random mesh.
/// </summary>
internal sealed class RandomPolynomial(int degree, Random random, int dimension)
{
    private readonly (double Offset, Point Slope)[] factors =
        [.. Enumerable.Range(0, degree).Select(_ => (1 + random.NextDouble(), 0.3 * random.NextPoint(dimension)))];
    private readonly double scale = random.NextFactor();

    /// <summary>Returns the value and the gradient, which the product rule builds up factor by factor.</summary>
    public (double Value, Point Gradient) At(Point position)
    {
        double value = scale;
        Point gradient = default;
        foreach (var (offset, slope) in factors)
        {
            double factor = (offset + slope.Dot(position)) / offset;
            gradient = factor * gradient + value / offset * slope;
            value *= factor;
        }

        return (value, gradient);
    }
}
