namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact eigenvalues λ = ω² of a rectangular cavity or room with wave speed 1, against which computed ones are
/// checked: λ = (mπ / width)² + (nπ / height)². The mode numbers m and n start at 0 with Neumann walls, and at 1 with
/// Dirichlet walls.
/// </summary>
internal static class BoxSpectrum
{
    /// <summary>Returns the lowest eigenvalues in ascending order, each as often as it occurs.</summary>
    public static double[] Lowest(int count, ScalarWall walls, double width = 1, double height = 1) =>
        SeparableSpectrum.Lowest(
            count, (m, n) => SquaredWavenumber(m, walls, width) + SquaredWavenumber(n, walls, height));

    /// <summary>
    /// Returns k² of a mode between two equal walls that lie this length apart. The index counts from 0.
    /// </summary>
    public static double SquaredWavenumber(int index, ScalarWall walls, double length) =>
        Math.Pow((walls == ScalarWall.Dirichlet ? index + 1 : index) * Math.PI / length, 2);
}
