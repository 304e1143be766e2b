using System.Numerics;
using System.Runtime.CompilerServices;
using static KiteVerify.Algebra.Kernel.PackMath;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// The innermost kernels for products between lists of long vectors, as Gram–Schmidt needs them. Three vectors a, b and
/// c stream from memory and meet the four rows of a "tile", a small buffer that stays in the cache. The twelve dot
/// products or coefficients between them are stored by vector, then by row.
/// </summary>
internal static class VectorTile
{
    public const int Vectors = 3;
    public const int Rows = 4;

    /// <summary>The greatest length of a tile's row.</summary>
    public const int Length = 1024;

    /// <summary>
    /// The distance between a tile's rows. At a power of two they would compete for the same places in the cache.
    /// </summary>
    public const int Stride = Length + 8;

    /// <summary>How many bytes ahead the vectors are prefetched.</summary>
    private const int Ahead = 2048;

    /// <summary>Adds the dot product of each vector with each row of the tile to <paramref name="sums"/>.</summary>
    public static void AddDots(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, ReadOnlySpan<double> tile,
        Span<double> sums)
    {
        int length = a.Length, whole = length & -Pack.Count;
        ref double x = ref Start(a, length), y = ref Start(b, length), z = ref Start(c, length);
        ref double rows = ref Start(tile, (Rows - 1) * Stride + length);
        Pack a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default;
        Pack b2 = default, b3 = default, c0 = default, c1 = default, c2 = default, c3 = default;
        for (nint i = 0; i < whole; i += Pack.Count)
        {
            Pack p = Load(ref x, i), q = Load(ref y, i), r = Load(ref z, i), row = Load(ref rows, i);
            FetchAhead(ref x, ref y, ref z, i);
            a0 = Fused(p, row, a0);
            b0 = Fused(q, row, b0);
            c0 = Fused(r, row, c0);
            row = Load(ref rows, i + Stride);
            a1 = Fused(p, row, a1);
            b1 = Fused(q, row, b1);
            c1 = Fused(r, row, c1);
            row = Load(ref rows, i + 2 * Stride);
            a2 = Fused(p, row, a2);
            b2 = Fused(q, row, b2);
            c2 = Fused(r, row, c2);
            row = Load(ref rows, i + 3 * Stride);
            a3 = Fused(p, row, a3);
            b3 = Fused(q, row, b3);
            c3 = Fused(r, row, c3);
        }

        AddSums(sums, a0, a1, a2, a3);
        AddSums(sums[Rows..], b0, b1, b2, b3);
        AddSums(sums[(2 * Rows)..], c0, c1, c2, c3);
        for (int i = whole; i < length; i++)
        {
            for (int row = 0; row < Rows; row++)
            {
                sums[row] += a[i] * tile[row * Stride + i];
                sums[Rows + row] += b[i] * tile[row * Stride + i];
                sums[2 * Rows + row] += c[i] * tile[row * Stride + i];
            }
        }
    }

    /// <summary>Adds to each row of the tile its linear combination of the three vectors.</summary>
    public static void AddCombinations(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, Span<double> tile,
        ReadOnlySpan<double> factors)
    {
        int length = a.Length, whole = length & -Pack.Count;
        ref double x = ref Start(a, length), y = ref Start(b, length), z = ref Start(c, length);
        ref double rows = ref Start<double>(tile, (Rows - 1) * Stride + length);
        Pack a0 = new(factors[0]), a1 = new(factors[1]), a2 = new(factors[2]), a3 = new(factors[3]);
        Pack b0 = new(factors[4]), b1 = new(factors[5]), b2 = new(factors[6]), b3 = new(factors[7]);
        Pack c0 = new(factors[8]), c1 = new(factors[9]), c2 = new(factors[10]), c3 = new(factors[11]);
        for (nint i = 0; i < whole; i += Pack.Count)
        {
            Pack p = Load(ref x, i), q = Load(ref y, i), r = Load(ref z, i);
            FetchAhead(ref x, ref y, ref z, i);
            ref double column = ref Unsafe.Add(ref rows, i);
            AddProducts(ref column, p, a0, q, b0, r, c0);
            AddProducts(ref Unsafe.Add(ref column, Stride), p, a1, q, b1, r, c1);
            AddProducts(ref Unsafe.Add(ref column, 2 * Stride), p, a2, q, b2, r, c2);
            AddProducts(ref Unsafe.Add(ref column, 3 * Stride), p, a3, q, b3, r, c3);
        }

        for (int i = whole; i < length; i++)
        {
            for (int row = 0; row < Rows; row++)
            {
                tile[row * Stride + i] +=
                    a[i] * factors[row] + b[i] * factors[Rows + row] + c[i] * factors[2 * Rows + row];
            }
        }
    }

    [MethodImpl(Inline)]
    private static void FetchAhead(ref double x, ref double y, ref double z, nint index)
    {
        Prefetch(ref Unsafe.Add(ref x, index), Ahead);
        Prefetch(ref Unsafe.Add(ref y, index), Ahead);
        Prefetch(ref Unsafe.Add(ref z, index), Ahead);
    }

    [MethodImpl(Inline)]
    private static void AddSums(Span<double> sums, Pack s0, Pack s1, Pack s2, Pack s3)
    {
        sums[0] += Vector.Sum(s0);
        sums[1] += Vector.Sum(s1);
        sums[2] += Vector.Sum(s2);
        sums[3] += Vector.Sum(s3);
    }

    [MethodImpl(Inline)]
    private static void AddProducts(ref double target, Pack p, Pack a, Pack q, Pack b, Pack r, Pack c)
    {
        Pack sum = Load(ref target, 0);
        sum = Vector.MultiplyAddEstimate(p, a, sum);
        sum = Vector.MultiplyAddEstimate(q, b, sum);
        sum = Vector.MultiplyAddEstimate(r, c, sum);
        sum.StoreUnsafe(ref target);
    }
}
