using System.Numerics;
using System.Runtime.InteropServices;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// Computes the eigenpairs of a symmetric tridiagonal matrix, such as that of the Lanczos method, by implicit QR steps
/// with Wilkinson's shift.
/// </summary>
/// <remarks>
/// A convergence test needs only the last entry of each eigenvector. That costs n² operations here, where a library's
/// full solve costs n³.
/// </remarks>
internal static class Tridiagonal
{
    /// <summary>
    /// Returns the largest eigenvalue of a positive semidefinite matrix, or 0 if the matrix is empty.
    /// </summary>
    public static double LargestEigenvalue(List<double> diagonal, List<double> offDiagonal) =>
        Solve(diagonal, offDiagonal, entries: 0).Values.Aggregate(0.0, Math.Max);

    /// <summary>
    /// Returns the eigenvalues, in no order, and a matrix with a row for each. The row holds the last
    /// <paramref name="entries"/> entries of the eigenvector.
    /// </summary>
    public static (double[] Values, DenseMatrix Vectors) Solve(
        List<double> diagonal, List<double> offDiagonal, int entries)
    {
        double[] d = diagonal.ToArray();
        var vectors = new DenseMatrix(d.Length, entries);
        for (int i = 0; i < entries; i++)
        {
            vectors[d.Length - entries + i, i] = 1;
        }

        Diagonalize(d, offDiagonal.ToArray(), vectors);
        return (d, vectors);
    }

    /// <summary>
    /// Overwrites the diagonal d with the eigenvalues and destroys the off-diagonal e. Row k of
    /// <paramref name="vectors"/> becomes the combination of its old rows whose coefficients are eigenvector k.
    /// </summary>
    public static void Diagonalize(double[] d, double[] e, DenseMatrix vectors)
    {
        for (int last = d.Length - 1, steps = 0; last > 0;)
        {
            int first = last;
            while (first > 0 && Math.Abs(e[first - 1]) > 1.2e-16 * (Math.Abs(d[first - 1]) + Math.Abs(d[first])))
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else
            {
                steps++;
                if (steps > 50 * d.Length)
                {
                    throw new ComputationException("The eigenvalues of the Lanczos matrix did not converge.");
                }

                ChaseBulge(d, e, first, last, vectors);
            }
        }
    }

    /// <summary>
    /// Takes one implicit QR step on the rows <paramref name="first"/> to <paramref name="last"/>. Each plane rotation,
    /// with cosine c and sine s, moves the one entry outside the three diagonals (the "bulge") down a row.
    /// </summary>
    private static void ChaseBulge(double[] d, double[] e, int first, int last, DenseMatrix vectors)
    {
        double half = (d[last - 1] - d[last]) / 2, coupling = e[last - 1] * e[last - 1];
        double shift = d[last] - coupling / (half + Math.CopySign(Math.Sqrt(half * half + coupling), half));
        double x = d[first] - shift, bulge = e[first];
        for (int k = first; k < last; k++)
        {
            double radius = Math.Sqrt(x * x + bulge * bulge);
            double c = radius > 0 ? x / radius : 1;
            double s = radius > 0 ? bulge / radius : 0;
            if (k > first)
            {
                e[k - 1] = radius;
            }

            double mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
            d[k] += s * mixed;
            d[k + 1] -= s * mixed;
            e[k] = c * mixed - e[k];
            x = e[k];
            if (k + 1 < last)
            {
                bulge = s * e[k + 1];
                e[k + 1] *= c;
            }

            Rotate(vectors.Row(k), vectors.Row(k + 1), c, s);
        }
    }

    private static void Rotate(Span<double> upper, Span<double> lower, double c, double s)
    {
        Span<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(upper),
            y = MemoryMarshal.Cast<double, Vector<double>>(lower);
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = (c * x[i] + s * y[i], c * y[i] - s * x[i]);
        }

        for (int i = x.Length * Vector<double>.Count; i < upper.Length; i++)
        {
            (upper[i], lower[i]) = (c * upper[i] + s * lower[i], c * lower[i] - s * upper[i]);
        }
    }
}
