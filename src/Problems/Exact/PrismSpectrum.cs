namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact eigenvalues λ = ω² of Maxwell's equations in a prism with perfectly conducting walls, as references for
/// tetrahedra. They follow from the eigenvalues of the Laplacian on the prism's section, which must have no holes. A TM
/// mode has a Dirichlet eigenvalue plus (nπ / height)² with n ≥ 0. A TE mode has a nonzero Neumann eigenvalue plus the
/// same with n ≥ 1.
/// </summary>
internal static class PrismSpectrum
{
    public static double[] OfBox(int count, Point size) =>
        Lowest(count, size.Z, (length, walls) => BoxSpectrum.Lowest(length, walls, size.X, size.Y));

    /// <summary>Returns the lowest eigenvalues of a circular cylinder (a pillbox) of radius 1.</summary>
    public static double[] OfCylinder(int count, double height) => Lowest(count, height, DiskSpectrum.Lowest);

    /// <summary>
    /// Returns the lowest eigenvalues of the prism of height 1 on the L-shape. The published values of the section give
    /// at most nine.
    /// </summary>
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
