using MathNet.Numerics;

namespace KiteVerify.Problems.Studies;

/// <summary>Orders of convergence.</summary>
internal static class RateFit
{
    /// <summary>The r of the least-squares fit error = C size^r.</summary>
    public static double Slope(IEnumerable<(double Size, double Error)> points)
    {
        (double Size, double Error)[] all = [.. points];
        return all.Length < 2
            ? double.NaN
            : Fit.Line(
                [.. all.Select(point => Math.Log(point.Size))], [.. all.Select(point => Math.Log(point.Error))]).B;
    }

    /// <summary>The rate of eigenvalues in the mesh size, for smooth modes.</summary>
    public static int OfEigenvalues(int order, int dimension = 2) =>
        Math.Max(2, dimension == 2 ? 2 * order : 2 * order - 2);
}
