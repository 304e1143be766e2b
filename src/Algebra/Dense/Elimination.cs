using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// Blocked Gaussian elimination of the first few unknowns (the "pivots") of a dense row-major matrix. This is the
/// numerical work in each front of the multifrontal solver. With A = L D U, it leaves D U in the pivots' rows and the
/// Schur complement in the rest. The number of threads does not change a bit of either.
/// </summary>
/// <remarks>
/// The pivots are taken in "panels" of 32, whose updates reach the rest of the matrix as one matrix product. A panel is
/// cut into "strips" of four rows.
/// </remarks>
internal static class Elimination
{
    /// <summary>The number of pivots in a panel.</summary>
    private const int Depth = 32;

    /// <summary>Computes the first steps of A = L D Lᴴ in place on the upper triangle, without pivoting.</summary>
    /// <returns>The number of negative pivots, or NaN if one was zero or not finite.</returns>
    public static double Hermitian<T>(T[] matrix, int size, int pivots, IThreadTeam? threads = null)
        where T : unmanaged, INumberBase<T>
    {
        double negatives = 0;
        T[] columns = ArrayPool<T>.Shared.Rent(Depth * size);
        for (int first = 0; first < pivots; first += Depth)
        {
            int end = Math.Min(first + Depth, pivots);
            for (int k = first; k < end; k++)
            {
                // A strip of rows takes the panel's earlier pivots as one product, and its own one by one.
                int strip = k & -ProductTile.Rows, stripEnd = Math.Min(strip + ProductTile.Rows, end);
                if (k == strip && k > first)
                {
                    Span<T> done = columns.AsSpan(0, (k - first) * size);
                    RankUpdate.AddRows<T>(
                        matrix, size, k, stripEnd - k, k, size, done, matrix.AsSpan(first * size), spoil: true);
                }

                double pivot = Re(matrix[k * size + k]);
                negatives += !double.IsNormal(pivot) ? double.NaN : (pivot < 0 ? 1 : 0);
                Span<T> row = matrix.AsSpan(k * size, size), column = columns.AsSpan((k - first) * size, size);
                ScaleConjugate(row[k..], -1 / pivot, column[k..]);
                for (int i = k + 1; i < stripEnd; i++)
                {
                    VectorMath.AddScaled(matrix.AsSpan(i * size + i, size - i), column[i], row[i..]);
                }
            }

            UpdateRest(matrix, size, first, end, columns, whole: false, threads);
        }

        ArrayPool<T>.Shared.Return(columns);
        return negatives;
    }

    /// <summary>
    /// Computes the first steps of A = L D U in place for a matrix without symmetry, and leaves −L below the pivots.
    /// Each pivot is the largest entry of its row among the columns that are eliminated here.
    /// </summary>
    /// <returns>The column that each step swapped with its own, or null if a pivot was zero or not finite.</returns>
    public static int[]? General<T>(T[] matrix, int size, int pivots, IThreadTeam? threads = null)
        where T : unmanaged, INumberBase<T>
    {
        int[] swaps = new int[pivots];
        bool regular = true;
        T[] columns = ArrayPool<T>.Shared.Rent(Depth * size);
        for (int first = 0; first < pivots; first += Depth)
        {
            int end = Math.Min(first + Depth, pivots);
            for (int strip = first; strip < end; strip += ProductTile.Rows)
            {
                int stripEnd = Math.Min(strip + ProductTile.Rows, end);
                Span<T> done = columns.AsSpan(0, (strip - first) * size);
                RankUpdate.AddRows<T>(
                    matrix, size, strip, stripEnd - strip, strip, size, done, matrix.AsSpan(first * size),
                    spoil: false);
                regular &= EliminateRows(matrix, size, strip, stripEnd, swaps);
                EliminateColumns(matrix, size, first, strip, stripEnd, columns);
            }

            UpdateRest(matrix, size, first, end, columns, whole: true, threads);
        }

        ArrayPool<T>.Shared.Return(columns);
        return regular ? swaps : null;
    }

    /// <summary>
    /// Adds the update of the panel from <paramref name="first"/> to before <paramref name="end"/> to the rest of the
    /// matrix. The threads share bands of columns. The rows of <paramref name="columns"/> hold the panel's columns of
    /// −L.
    /// </summary>
    private static void UpdateRest<T>(
        T[] matrix, int size, int first, int end, T[] columns, bool whole, IThreadTeam? threads)
        where T : unmanaged, INumberBase<T> =>
        (threads ?? SingleThread.Instance).ForEach(
            (size - end + RankUpdate.BandColumns - 1) / RankUpdate.BandColumns,
            band => RankUpdate.AddBand<T>(
                matrix, size, end, size - band * RankUpdate.BandColumns,
                columns.AsSpan(0, (end - first) * size), matrix.AsSpan(first * size), whole));

    /// <summary>
    /// Eliminates within a strip's own rows, over their whole length, so that each pivot is chosen from current values.
    /// Returns false if a pivot was zero or not finite.
    /// </summary>
    private static bool EliminateRows<T>(Span<T> matrix, int size, int strip, int end, int[] swaps)
        where T : unmanaged, INumberBase<T>
    {
        bool regular = true;
        for (int k = strip; k < end; k++)
        {
            Span<T> row = matrix.Slice(k * size, size);
            int best = k;
            for (int j = k + 1; j < swaps.Length; j++)
            {
                best = Magnitude(row[j]) > Magnitude(row[best]) ? j : best;
            }

            swaps[k] = best;
            for (int at = 0; best != k && at < size * size; at += size)
            {
                (matrix[at + k], matrix[at + best]) = (matrix[at + best], matrix[at + k]);
            }

            regular &= double.IsNormal(Magnitude(row[k]));
            for (int i = k + 1; i < end; i++)
            {
                matrix[i * size + k] /= -row[k];
                T factor = matrix[i * size + k];
                VectorMath.AddScaled(matrix.Slice(i * size + k + 1, size - k - 1), factor, row[(k + 1)..]);
            }
        }

        return regular;
    }

    /// <summary>
    /// Computes a strip's columns of −L below the strip. They are stored in place, and also as rows of
    /// <paramref name="columns"/>.
    /// </summary>
    private static void EliminateColumns<T>(Span<T> matrix, int size, int first, int strip, int end, Span<T> columns)
        where T : unmanaged, INumberBase<T>
    {
        Span<T> own = columns[((strip - first) * size)..];
        for (int i = end; i < size; i++)
        {
            for (int k = strip; k < end; k++)
            {
                own[(k - strip) * size + i] = matrix[i * size + k];
            }
        }

        RankUpdate.AddRows(
            own, size, 0, end - strip, end, size, matrix.Slice(first * size + strip, (strip - first) * size), columns,
            spoil: false);
        for (int k = strip; k < end; k++)
        {
            Span<T> column = own.Slice((k - strip) * size, size);
            for (int j = strip; j < k; j++)
            {
                VectorMath.AddScaled(column[end..], matrix[j * size + k], own[((j - strip) * size + end)..]);
            }

            T factor = -T.One / matrix[k * size + k];
            for (int i = end; i < size; i++)
            {
                column[i] *= factor;
                matrix[i * size + k] = column[i];
            }
        }
    }

    private static double Magnitude<T>(T x)
        where T : unmanaged => Math.Abs(Re(x)) + Math.Abs(Im(x));

    /// <summary>Sets y to the factor times the complex conjugate of x.</summary>
    private static void ScaleConjugate<T>(ReadOnlySpan<T> x, double factor, Span<T> y)
        where T : unmanaged
    {
        ReadOnlySpan<double> from = Parts(x);
        Span<double> to = Parts(y);
        var factors = new Vector<double>(factor);
        factors = IsComplex<T>() ? -factors * PackMath.TimesI(Vector<double>.One) : factors;
        int head = from.Length & (Vector<double>.Count - 1);
        ReadOnlySpan<Vector<double>> source = Packs(from[head..]);
        Span<Vector<double>> target = Packs(to[head..])[..source.Length];
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = factors * source[i];
        }

        for (int i = 0; i < head; i++)
        {
            to[i] = factors[i] * from[i];
        }
    }
}
