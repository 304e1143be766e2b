using System.Numerics;
using KiteVerify.Algebra.Dense;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// The small dense part of block Gram–Schmidt by Cholesky QR, which <see cref="MassProduct{T}"/> uses. One pass splits
/// a block X of <c>width</c> vectors as X = V C + Q R, where V is a known basis, and V and Q are orthonormal in the
/// inner product of a mass matrix M. The arrays named "shares" hold [C; R]: the rows of C, then those of the upper
/// triangular R.
/// </summary>
internal static class GramSchmidt
{
    /// <summary>
    /// Turns the products [V, X]ᴴ M X into [C; R], in place, by Cholesky's method. Returns true if each vector keeps at
    /// least half of its squared norm, so that no further pass is needed.
    /// </summary>
    /// <param name="last">Whether this is the last pass, in which a vector that keeps less is set to zero.</param>
    public static bool Factor<T>(Span<T> shares, int width, bool last)
        where T : unmanaged, INumberBase<T>
    {
        int known = shares.Length / width - width;
        Span<T> triangle = shares[(known * width)..];
        for (int entry = 0; entry < known * width; entry++)
        {
            // What is at the level of rounding is not worth a pass over memory.
            double square = Re(Conjugate(shares[entry]) * shares[entry]);
            shares[entry] = square > 1e-27 * Re(triangle[entry % width * (width + 1)]) ? shares[entry] : T.Zero;
        }

        bool settled = true;
        for (int j = 0; j < width; j++)
        {
            Span<T> row = triangle.Slice(j * width, width);
            double before = Re(row[j]);
            for (int i = 0; i < known + j; i++)
            {
                VectorMath.AddScaled(row, -Conjugate(shares[i * width + j]), shares[(i * width)..]);
            }

            // A difference that is mostly rounding only scales its vector, for the next pass to measure.
            double after = Re(row[j]), least = 1e-12 * before;
            bool kept = after >= before / 2;
            double norm = last && !kept ? 0 : Math.Sqrt(Math.Max(after, least));
            VectorMath.Scale(row, after > least && norm > 0 ? 1 / norm : 0);
            row[..j].Clear();
            row[j] = Create<T>(norm);
            settled &= kept;
        }

        return settled;
    }

    /// <summary>Returns [−C; I] R⁻¹, the coefficients that combine [V, X] into Q.</summary>
    public static T[] Invert<T>(ReadOnlySpan<T> shares, int width)
        where T : unmanaged, INumberBase<T>
    {
        int known = shares.Length / width - width;
        ReadOnlySpan<T> triangle = shares[(known * width)..];
        var inverse = new T[shares.Length];
        for (int entry = 0; entry < inverse.Length; entry++)
        {
            var (i, j) = Math.DivRem(entry, width);
            T identity = i - known == j ? T.One : T.Zero;
            T sum = i < known ? -shares[entry] : identity;
            for (int k = 0; k < j; k++)
            {
                sum -= inverse[i * width + k] * triangle[k * width + j];
            }

            double norm = Re(triangle[j * width + j]);
            inverse[entry] = norm == 0 || T.IsZero(sum) ? T.Zero : Create<T>(Re(sum) / norm, Im(sum) / norm);
        }

        return inverse;
    }

    /// <summary>
    /// Returns the shares [C₁ + C₂ R₁; R₂ R₁] of two passes in succession. The first pass may have used only the last
    /// vectors of the second's V.
    /// </summary>
    public static T[] Compose<T>(ReadOnlySpan<T> first, ReadOnlySpan<T> second, int width)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> triangle = first[^(width * width)..];
        var total = new T[second.Length];
        first[..^triangle.Length].CopyTo(total.AsSpan(^first.Length));
        for (int entry = 0; entry < second.Length; entry++)
        {
            var (i, k) = Math.DivRem(entry, width);
            VectorMath.AddScaled(total.AsSpan(i * width, width), second[entry], triangle[(k * width)..]);
        }

        return total;
    }
}
