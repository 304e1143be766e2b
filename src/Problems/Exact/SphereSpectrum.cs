using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The unit ball within PEC: λ = k² with jₙ(k) = 0 (TE) or (k jₙ(k))′ = 0 (TM), 2n + 1 times for n ≥ 1.
/// </summary>
internal static class SphereSpectrum
{
    public static double[] Lowest(int count) =>
        SeparableSpectrum.Lowest(count, (radial, angular) => Math.Pow(Zero(radial, (int)Math.Sqrt(angular + 1)), 2));

    // The zeros of the two kinds take turns, TM first. All lie above n and more than 1 apart.
    private static double Zero(int index, int n)
    {
        static double J(int order, double k) => SpecialFunctions.SphericalBesselJ(order, k);
        double Both(double k) => J(n, k) * (k * J(n - 1, k) - n * J(n, k));
        int start = Enumerable.Range(n, int.MaxValue - n).Where(k => Both(k) * Both(k + 1) <= 0).ElementAt(index);
        return Brent.FindRoot(Both, start, start + 1, 1e-14);
    }
}
