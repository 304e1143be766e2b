using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact eigenvalues λ = k² of the Laplacian on the unit disk, against which computed ones are checked. With the
/// Bessel function Jₙ, they have Jₙ(k) = 0 for a Dirichlet wall and Jₙ′(k) = 0 for a Neumann wall. Each occurs twice
/// for n ≥ 1.
/// </summary>
internal static class DiskSpectrum
{
    /// <summary>Returns the lowest eigenvalues in ascending order, each as often as it occurs.</summary>
    public static double[] Lowest(int count, ScalarWall walls) =>
        SeparableSpectrum.Lowest(count, (radial, angular) => Math.Pow(Zero(radial, (angular + 1) / 2, walls), 2));

    /// <summary>
    /// Returns the zero of Jₙ or Jₙ′ with this index, counted from 0. It is bracketed in steps of 1, and then found by
    /// Brent's method.
    /// </summary>
    private static double Zero(int index, int n, ScalarWall walls)
    {
        double Radial(double k) => walls == ScalarWall.Dirichlet
            ? SpecialFunctions.BesselJ(n, k)
            : n / k * SpecialFunctions.BesselJ(n, k) - SpecialFunctions.BesselJ(n + 1, k);

        // The constant is the first Neumann mode of n = 0. All other zeros lie above n + 1/2 and more than 2 apart.
        int remaining = walls == ScalarWall.Neumann && n == 0 ? index : index + 1;
        double k = n - 0.5;
        while (remaining > 0)
        {
            k++;
            remaining -= Radial(k) * Radial(k + 1) <= 0 ? 1 : 0;
        }

        return k < 0 ? 0 : Brent.FindRoot(Radial, k, k + 1, 1e-14);
    }
}
