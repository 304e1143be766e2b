namespace KiteVerify.Problems.Exact;

/// <summary>
/// Published eigenvalues of the Laplacian on the L-shaped domain (−1, 1)² without (0, 1) × (−1, 0), against which
/// computed ones are checked. Only its sine modes, at multiples of π², have a closed form.
/// </summary>
internal static class LShapeSpectrum
{
    private const double PiSquared = Math.PI * Math.PI;

    /// <summary>
    /// The lowest eigenvalues with Neumann walls, from M. Dauge, "Benchmark computations for Maxwell equations". They
    /// are trusted to 1e-10.
    /// </summary>
    public static IReadOnlyList<double> Neumann { get; } =
        [0, 1.47562182408, 3.53403136678, PiSquared, PiSquared, 11.3894793979];

    /// <summary>
    /// The lowest eigenvalues with Dirichlet walls. The first is from R. S. Jones (2017), and two public tables agree
    /// on the rest. They are trusted to 1e-12.
    /// </summary>
    public static IReadOnlyList<double> Dirichlet { get; } =
    [
        9.63972384402194, 15.197251926454, 2 * PiSquared, 29.521481114145, 31.912635957138,
        41.474509890215, 44.948487781351, 5 * PiSquared, 5 * PiSquared, 56.709609887385,
    ];
}
