namespace KiteVerify.Problems.Exact;

/// <summary>
/// A cavity with a smoothly varying material whose eigenvalues λ = ω² are known, for checking rates of convergence. It
/// is the unit square with μ = 1/ε = exp(g·x) and Hz = 0 on its walls, where g is the given gradient. Its modes are
/// exp(−g·x / 2) sin(mπx) sin(nπy), with λ = π²(m² + n²) + |g|² / 4.
/// </summary>
internal sealed record ExponentialMedium(Point Gradient)
{
    public double Mu(Point at) => Math.Exp(Gradient.Dot(at));

    public double Epsilon(Point at) => 1 / Mu(at);

    public double[] Lowest(int count) =>
        [.. BoxSpectrum.Lowest(count, ScalarWall.Dirichlet).Select(value => value + Gradient.Dot(Gradient) / 4)];
}
