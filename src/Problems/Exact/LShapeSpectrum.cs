namespace KiteVerify.Problems.Exact;

/// <summary>
/// Published eigenvalues of (−1, 1)² less (0, 1) × (−1, 0), which has no closed form but for its sine modes.
/// </summary>
internal static class LShapeSpectrum
{
    private const double PiSquared = Math.PI * Math.PI;

    /// <summary>From M. Dauge, "Benchmark computations for Maxwell equations". Trusted to 1e-10.</summary>
    public static IReadOnlyList<double> Neumann { get; } =
        [0, 1.47562182408, 3.53403136678, PiSquared, PiSquared, 11.3894793979];

    /// <summary>The first is from R. S. Jones (2017); two public tables agree on the rest. Trusted to 1e-12.</summary>
    public static IReadOnlyList<double> Dirichlet { get; } =
    [
        9.63972384402194, 15.197251926454, 2 * PiSquared, 29.521481114145, 31.912635957138,
        41.474509890215, 44.948487781351, 5 * PiSquared, 5 * PiSquared, 56.709609887385,
    ];
}
