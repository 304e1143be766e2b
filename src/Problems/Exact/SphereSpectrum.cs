using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact eigenvalues λ = k² of Maxwell's equations in the unit ball with a perfectly conducting wall, as a
/// reference for curved tetrahedra. With the spherical Bessel function jₙ and n ≥ 1, TE modes have jₙ(k) = 0 and TM
/// modes have (k jₙ(k))′ = 0. Each occurs 2n + 1 times.
/// </summary>
internal static class SphereSpectrum
{
    /// <summary>Returns the lowest eigenvalues in ascending order, each as often as it occurs.</summary>
    public static double[] Lowest(int count) =>
        SeparableSpectrum.Lowest(count, (radial, angular) => Math.Pow(Zero(radial, (int)Math.Sqrt(angular + 1)), 2));

    /// <summary>
    /// Returns the zero of order n with this index, counted from 0 over both kinds, which take turns with TM first. All
    /// zeros lie above n and more than 1 apart, so steps of 1 bracket them for Brent's method.
    /// </summary>
    private static double Zero(int index, int n)
    {
        static double J(int order, double k) => SpecialFunctions.SphericalBesselJ(order, k);
        double Both(double k) => J(n, k) * (k * J(n - 1, k) - n * J(n, k));
        int start = Enumerable.Range(n, int.MaxValue - n).Where(k => Both(k) * Both(k + 1) <= 0).ElementAt(index);
        return Brent.FindRoot(Both, start, start + 1, 1e-14);
    }
}
