using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact bands of a one-dimensional photonic crystal at normal incidence, as a reference for computed ones. A
/// period of length 1 holds two layers of equal width, with the refractive indices 1 and n. With c = 1 and the Bloch
/// phase 2πk per period, cos(2πk) = cos(ω/2) cos(nω/2) − (n + 1/n) / 2 × sin(ω/2) sin(nω/2).
/// </summary>
internal sealed record LayeredLattice(double Index)
{
    /// <summary>
    /// Returns the lowest values of ω² at k = <c>bloch</c>. That must lie inside the Brillouin zone and not at its
    /// centre or edge, so that the roots are simple.
    /// </summary>
    public double[] Lowest(double bloch, int count)
    {
        const double Step = 0.01;
        double Mismatch(double omega) => Math.Cos(omega / 2) * Math.Cos(Index * omega / 2)
            - (Index + 1 / Index) / 2 * Math.Sin(omega / 2) * Math.Sin(Index * omega / 2) - Math.Cos(Math.Tau * bloch);
        return
        [
            .. Enumerable.Range(0, int.MaxValue).Select(step => step * Step)
                .Where(omega => Mismatch(omega) * Mismatch(omega + Step) < 0).Take(count)
                .Select(omega => Math.Pow(Bisection.FindRoot(Mismatch, omega, omega + Step, 1e-14), 2)),
        ];
    }
}
