using System.Numerics;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// The Schur decomposition A = U T Uᴴ of a small complex matrix, such as the projected matrix of Arnoldi's method. U is
/// unitary and T upper triangular, with the eigenvalues on its diagonal in descending order of magnitude.
/// </summary>
internal sealed class SchurForm
{
    private readonly int size;

    /// <summary>
    /// Decomposes the leading <paramref name="size"/> rows and columns of a matrix, using only plane (Givens)
    /// rotations.
    /// </summary>
    public SchurForm(Complex[,] matrix, int size)
    {
        this.size = size;
        T = new Complex[size, size];
        U = new Complex[size, size];
        for (int i = 0; i < size; i++)
        {
            U[i, i] = 1;
            for (int j = 0; j < size; j++)
            {
                T[i, j] = matrix[i, j];
            }
        }

        // Reduce T to upper Hessenberg form.
        for (int column = 0; column < size - 2; column++)
        {
            for (int row = size - 1; row > column + 1; row--)
            {
                Annihilate(row, column);
            }
        }

        Triangulate();
        Sort();
    }

    public Complex[,] T { get; }

    public Complex[,] U { get; }

    private static double Magnitude(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    /// <summary>Makes the Hessenberg matrix T triangular by the implicit QR algorithm with Wilkinson's shift.</summary>
    private void Triangulate()
    {
        for (int last = size - 1, iterations = 0; last > 0;)
        {
            int first = last;
            while (first > 0 && !IsNegligible(first))
            {
                first--;
            }

            if (first > 0)
            {
                T[first, first - 1] = 0;
            }

            if (first == last)
            {
                last--;
                iterations = 0;
                continue;
            }

            iterations++;
            if (iterations > 300)
            {
                throw new ComputationException("The eigensolver met a number that is not finite.");
            }

            // Every tenth shift is an exceptional one, which breaks a cycle.
            Complex shift = iterations % 10 == 0 ? T[last, last] + Magnitude(T[last, last - 1]) : Shift(last);
            Rotate(first, T[first, first] - shift, T[first + 1, first]);
            for (int column = first; column < last - 1; column++)
            {
                Annihilate(column + 2, column);
            }
        }
    }

    private bool IsNegligible(int row) =>
        Magnitude(T[row, row - 1]) <= 2e-16 * (Magnitude(T[row, row]) + Magnitude(T[row - 1, row - 1]));

    // Wilkinson's shift is the eigenvalue of the trailing 2 × 2 block that is nearer to the last diagonal entry.
    private Complex Shift(int last)
    {
        Complex half = (T[last - 1, last - 1] - T[last, last]) / 2;
        Complex root = Complex.Sqrt(half * half + T[last, last - 1] * T[last - 1, last]);
        return T[last, last] + (Magnitude(half + root) < Magnitude(half - root) ? half + root : half - root);
    }

    /// <summary>Orders the diagonal by insertion sort, swapping neighbouring eigenvalues with a rotation.</summary>
    private void Sort()
    {
        for (int next = 1; next < size; next++)
        {
            for (int k = next; k > 0 && T[k, k].Magnitude > T[k - 1, k - 1].Magnitude; k--)
            {
                // The rotation's first column is the pair's second eigenvector.
                Rotate(k - 1, T[k - 1, k], T[k, k] - T[k - 1, k - 1]);
                T[k, k - 1] = 0;
            }
        }
    }

    /// <summary>Makes one entry of T zero by rotating its row with the row above.</summary>
    private void Annihilate(int row, int column)
    {
        if (T[row, column] != 0)
        {
            Rotate(row - 1, T[row - 1, column], T[row, column]);
            T[row, column] = 0;
        }
    }

    /// <summary>
    /// Replaces T with Gᴴ T G and U with U G, where G rotates the coordinates k and k + 1 and has a first column
    /// parallel to (a, b).
    /// </summary>
    private void Rotate(int k, Complex a, Complex b)
    {
        double length = double.Hypot(a.Magnitude, b.Magnitude);
        (a, b) = length > 0 ? (a / length, b / length) : (1, 0);
        Complex aBar = Complex.Conjugate(a), bBar = Complex.Conjugate(b);
        Complex[,] t = T, u = U;
        for (int j = 0; j < size; j++)
        {
            (t[k, j], t[k + 1, j]) = (aBar * t[k, j] + bBar * t[k + 1, j], a * t[k + 1, j] - b * t[k, j]);
        }

        for (int i = 0; i < size; i++)
        {
            (t[i, k], t[i, k + 1]) = (a * t[i, k] + b * t[i, k + 1], aBar * t[i, k + 1] - bBar * t[i, k]);
            (u[i, k], u[i, k + 1]) = (a * u[i, k] + b * u[i, k + 1], aBar * u[i, k + 1] - bBar * u[i, k]);
        }
    }
}
