namespace KiteVerify.Problems.Exact;

/// <summary>A rectangular cavity or room with wave speed 1: λ = (mπ / width)² + (nπ / height)².</summary>
internal static class BoxSpectrum
{
    public static double[] Lowest(int count, ScalarWall walls, double width = 1, double height = 1) =>
        SeparableSpectrum.Lowest(
            count, (m, n) => SquaredWavenumber(m, walls, width) + SquaredWavenumber(n, walls, height));

    /// <summary>Of the mode with this index, from 0, between two equal walls.</summary>
    public static double SquaredWavenumber(int index, ScalarWall walls, double length) =>
        Math.Pow((walls == ScalarWall.Dirichlet ? index + 1 : index) * Math.PI / length, 2);
}
