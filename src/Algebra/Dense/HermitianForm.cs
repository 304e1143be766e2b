using System.Numerics;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// Computes the eigenpairs of a small dense Hermitian matrix, such as the projected matrix of the Lanczos method.
/// Householder reflections make the matrix tridiagonal, and the QR algorithm then makes it diagonal.
/// </summary>
internal static class HermitianForm
{
    /// <summary>
    /// Returns the eigenvalues, in no order, and a matrix with a row for each. The row holds the last
    /// <paramref name="entries"/> entries of the eigenvector, complex ones as (Re, Im) pairs. The given matrix must be
    /// stored in full, row by row, and is overwritten.
    /// </summary>
    public static (double[] Values, DenseMatrix Vectors) Solve<T>(T[] matrix, int size, int entries)
        where T : unmanaged, INumberBase<T>
    {
        // Q is the unitary matrix for which Qᴴ A Q is real and tridiagonal. Its last rows are kept, column by column.
        var vectors = new DenseMatrix(size, entries * PartCount<T>());
        Span<T> q = FromParts<T>(vectors.Values.AsSpan());
        for (int i = 0; i < entries; i++)
        {
            q[(size - entries + i) * entries + i] = T.One;
        }

        double[] diagonal = new double[size], offDiagonal = new double[size];
        T[] work = new T[2 * size];
        T phase = T.One;
        for (int k = 0; k < size; k++)
        {
            diagonal[k] = Re(matrix[k * size + k]);
            T below =
                k + 1 < size ? Conjugate(Reflect(matrix, size, k, q[((k + 1) * entries)..], entries, work)) : default;

            // A phase on each column of Q makes the off-diagonal entries real.
            foreach (ref T entry in q.Slice(k * entries, entries))
            {
                entry *= phase;
            }

            offDiagonal[k] = Magnitude(below);
            phase = Direction(phase * below);
        }

        Tridiagonal.Diagonalize(diagonal, offDiagonal, vectors);
        return (diagonal, vectors);
    }

    /// <summary>
    /// Applies the Householder reflection I − v vᴴ to the rows and columns after k, and to Q, with v chosen so that row
    /// k ends beside the diagonal. Returns that last entry of the row.
    /// </summary>
    private static T Reflect<T>(Span<T> matrix, int size, int k, Span<T> q, int entries, Span<T> work)
        where T : unmanaged, INumberBase<T>
    {
        // Row k is overwritten with the conjugate of v, and product holds the conjugate of A v.
        int rest = size - k - 1;
        Span<T> v = matrix.Slice(k * size + k + 1, rest), product = work[..rest], sum = work.Slice(size, entries);
        double beyond = VectorMath.Norm(Parts(v[1..])), first = Magnitude(v[0]), norm = double.Hypot(first, beyond);
        if (beyond == 0)
        {
            return v[0];
        }

        T end = -Direction(v[0]) * Create<T>(norm);
        v[0] -= end;
        VectorMath.Scale(v, 1 / Math.Sqrt(norm * (norm + first)));
        product.Clear();
        sum.Clear();
        for (int i = 0; i < rest; i++)
        {
            VectorMath.AddScaled(product, v[i], matrix[((k + 1 + i) * size + k + 1)..]);
            VectorMath.AddScaled(sum, Conjugate(v[i]), q[(i * entries)..]);
        }

        VectorMath.AddScaled(product, Create<T>(-Re(VectorMath.Dot<T>(v, product)) / 2), v);
        for (int i = 0; i < rest; i++)
        {
            Span<T> row = matrix.Slice((k + 1 + i) * size + k + 1, rest);
            VectorMath.AddScaled(row, -Conjugate(v[i]), product);
            VectorMath.AddScaled(row, -Conjugate(product[i]), v);
            VectorMath.AddScaled(q.Slice(i * entries, entries), -v[i], sum);
        }

        return end;
    }

    private static double Magnitude<T>(T x)
        where T : unmanaged => double.Hypot(Re(x), Im(x));

    /// <summary>Returns x / |x|, or 1 for x = 0.</summary>
    private static T Direction<T>(T x)
        where T : unmanaged
    {
        double size = Magnitude(x);
        return size > 0 ? Create<T>(Re(x) / size, Im(x) / size) : Create<T>(1);
    }
}
