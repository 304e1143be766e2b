using MathNet.Numerics;

namespace KiteVerify.Problems.Studies;

/// <summary>Gives orders of convergence, both observed and expected, for studies and for verification.</summary>
internal static class RateFit
{
    /// <summary>
    /// Returns the exponent r of the least-squares fit error = C size^r on logarithmic axes, or NaN if there are fewer
    /// than two points.
    /// </summary>
    public static double Slope(IEnumerable<(double Size, double Error)> points)
    {
        (double Size, double Error)[] all = [.. points];
        return all.Length < 2
            ? double.NaN
            : Fit.Line(
                [.. all.Select(point => Math.Log(point.Size))], [.. all.Select(point => Math.Log(point.Error))]).B;
    }

    /// <summary>
    /// Returns the power of the mesh size with which the eigenvalues of smooth modes converge at the order p: 2p in the
    /// plane and 2p − 2 on tetrahedra, but at least 2.
    /// </summary>
    public static int OfEigenvalues(int order, int dimension = 2) =>
        Math.Max(2, dimension == 2 ? 2 * order : 2 * order - 2);
}
