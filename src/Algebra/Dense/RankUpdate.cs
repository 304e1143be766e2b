using System.Numerics;
using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// The matrix product C += Aᵀ B by which dense Gaussian elimination updates the rest of a matrix. All three matrices
/// are row-major with n columns. C is square, while A and B have one row for each pivot.
/// </summary>
internal static class RankUpdate
{
    /// <summary>
    /// The width of a band of columns. So many columns of B stay in the first-level cache while the rows of C pass.
    /// </summary>
    public const int BandColumns = 96;

    /// <summary>
    /// Updates the upper triangle of C from <paramref name="firstRow"/> on. Entries below the diagonal may be
    /// overwritten with meaningless values.
    /// </summary>
    /// <param name="whole">Whether to update the whole square from that row and column on, and nothing else.</param>
    public static void Add<T>(
        Span<T> c, int n, int firstRow, ReadOnlySpan<T> a, ReadOnlySpan<T> b, bool whole = false)
        where T : unmanaged, INumberBase<T>
    {
        for (int end = n; end > firstRow; end -= BandColumns)
        {
            AddBand(c, n, firstRow, end, a, b, whole);
        }
    }

    /// <summary>
    /// Does the part of <see cref="Add"/> that lies in the band of columns just before <paramref name="end"/>.
    /// </summary>
    public static void AddBand<T>(
        Span<T> c, int n, int firstRow, int end, ReadOnlySpan<T> a, ReadOnlySpan<T> b, bool whole)
        where T : unmanaged, INumberBase<T>
    {
        int first = Math.Max(firstRow, end - BandColumns);
        for (int row = firstRow; row < (whole ? n : end); row += ProductTile.Rows)
        {
            int rows = Math.Min(ProductTile.Rows, n - row);
            AddRows(c, n, row, rows, whole ? first : Math.Max(first, row), end, a, b, spoil: !whole && row >= first);
        }
    }

    /// <summary>
    /// Updates up to four rows of C, in the columns from <paramref name="first"/> to before <paramref name="end"/>.
    /// </summary>
    /// <param name="spoil">
    /// Whether a few entries before the first column may be overwritten, so that whole SIMD vectors can be used.
    /// </param>
    public static void AddRows<T>(
        Span<T> c, int n, int row, int rows, int first, int end, ReadOnlySpan<T> a, ReadOnlySpan<T> b, bool spoil)
        where T : unmanaged, INumberBase<T>
    {
        int depth = a.Length / n, pack = PerPack<T>(), least = spoil ? Math.Max(0, first - pack + 1) : first;
        while (rows == ProductTile.Rows && depth > 0 && end - pack >= least)
        {
            int packs = end - ProductTile.Packs * pack >= least ? ProductTile.Packs : 1;
            end -= packs * pack;
            ProductTile.Add(c[(row * n + end)..], a[row..], b[end..], n, depth, packs);
        }

        for (int i = row; i < row + rows && first < end; i++)
        {
            for (int at = 0; at < a.Length; at += n)
            {
                VectorMath.AddScaled(c.Slice(i * n + first, end - first), a[at + i], b[(at + first)..]);
            }
        }
    }
}
