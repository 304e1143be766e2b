namespace KiteVerify.Problems.Exact;

/// <summary>
/// A prism within PEC, from the spectra of its section. TM modes have a Dirichlet eigenvalue plus (nπ / height)²
/// with n ≥ 0, and TE modes a Neumann one other than zero, with n ≥ 1. The section has no holes.
/// </summary>
internal static class PrismSpectrum
{
    public static double[] OfBox(int count, Point size) =>
        Lowest(count, size.Z, (length, walls) => BoxSpectrum.Lowest(length, walls, size.X, size.Y));

    /// <summary>The pillbox of radius 1.</summary>
    public static double[] OfCylinder(int count, double height) => Lowest(count, height, DiskSpectrum.Lowest);

    /// <summary>The L-shape times (0, 1). The published values reach to the ninth.</summary>
    public static double[] OfThickL(int count) => Lowest(Math.Min(count, 9), 1, (_, walls) =>
        [.. walls == ScalarWall.Dirichlet ? LShapeSpectrum.Dirichlet : LShapeSpectrum.Neumann]);

    private static double[] Lowest(int count, double height, Func<int, ScalarWall, double[]> section)
    {
        IEnumerable<double> Family(IEnumerable<double> across, ScalarWall ends) =>
            from value in across
            from n in Enumerable.Range(0, count)
            select value + BoxSpectrum.SquaredWavenumber(n, ends, height);
        return
        [
            .. Family(section(count, ScalarWall.Dirichlet), ScalarWall.Neumann)
                .Concat(Family(section(count + 1, ScalarWall.Neumann).Skip(1), ScalarWall.Dirichlet))
                .Order().Take(count),
        ];
    }
}
