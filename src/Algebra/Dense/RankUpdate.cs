using System.Numerics;
using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Dense;

/// <summary>The matrix product of dense elimination, C += Aᵀ B. All are row-major with n columns.</summary>
internal static class RankUpdate
{
    /// <summary>So many columns of B stay in the first cache while the rows of C pass.</summary>
    public const int BandColumns = 96;

    /// <summary>
    /// On the upper triangle from <paramref name="firstRow"/> on. Entries below the diagonal are spoilt.
    /// </summary>
    /// <param name="whole">On the whole square from there, and nothing is spoilt.</param>
    public static void Add<T>(
        Span<T> c, int n, int firstRow, ReadOnlySpan<T> a, ReadOnlySpan<T> b, bool whole = false)
        where T : unmanaged, INumberBase<T>
    {
        for (int end = n; end > firstRow; end -= BandColumns)
        {
            AddBand(c, n, firstRow, end, a, b, whole);
        }
    }

    /// <summary>The share of <see cref="Add"/> in the band of columns before <paramref name="end"/>.</summary>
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
    /// On up to four rows, and the columns from <paramref name="first"/> to before <paramref name="end"/>.
    /// </summary>
    /// <param name="spoil">A tile may reach before the first column.</param>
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
