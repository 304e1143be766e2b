using System.Numerics;
using System.Runtime.CompilerServices;
using static KiteVerify.Algebra.Kernel.PackMath;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// The inner loops of forward and backward substitution: products with a "panel" A, which is up to four columns of a
/// row-major matrix. The vectors consist of "packs", SIMD vectors with a right-hand side in each lane, so each entry of
/// A is read once for all of them. A narrower panel repeats its last column.
/// </summary>
internal static class Panel
{
    public const int Width = 4;

    /// <summary>
    /// How many bytes ahead to prefetch: about what memory delivers while one load waits. Panels follow each other in
    /// memory, so this reaches into the next one.
    /// </summary>
    private const int Ahead = 3072;

    /// <summary>
    /// Computes rows += A head. The vector <paramref name="head"/> has an entry for each column, and the rows of A lie
    /// <paramref name="stride"/> entries apart.
    /// </summary>
    public static void Add<T>(ReadOnlySpan<T> a, int stride, ReadOnlySpan<Pack> head, Span<Pack> rows)
        where T : unmanaged
    {
        int width = head.Length, parts = Unsafe.SizeOf<T>() / sizeof(double);
        ref double entry = ref Start(a, rows.IsEmpty ? 0 : (rows.Length - 1) * stride + width);
        nint second = Column(1, width) * parts, third = Column(2, width) * parts, fourth = Column(3, width) * parts;
        Pack x0 = head[0], x1 = width > 1 ? head[1] : default;
        Pack x2 = width > 2 ? head[2] : default, x3 = width > 3 ? head[3] : default;
        foreach (ref Pack row in rows)
        {
            Pack sum = Fused(Broadcast(ref entry, 0), x0, row), other = Broadcast(ref entry, second) * x1;
            sum = Fused(Broadcast(ref entry, third), x2, sum);
            sum += Fused(Broadcast(ref entry, fourth), x3, other);
            if (typeof(T) == typeof(Complex))
            {
                other = Fused(Broadcast(ref entry, 1), x0, Broadcast(ref entry, second + 1) * x1);
                other = Fused(Broadcast(ref entry, third + 1), x2, other);
                sum += TimesI(Fused(Broadcast(ref entry, fourth + 1), x3, other));
            }

            row = sum;
            Prefetch(ref entry, Ahead);
            entry = ref Unsafe.Add(ref entry, (nint)stride * parts);
        }
    }

    /// <summary>
    /// Computes head += Aᴴ rows. It runs from the last row up, which is the direction in which a backward substitution
    /// goes through memory.
    /// </summary>
    public static void AddAdjoint<T>(ReadOnlySpan<T> a, int stride, Span<Pack> head, ReadOnlySpan<Pack> rows)
        where T : unmanaged
    {
        bool complex = typeof(T) == typeof(Complex);
        int width = head.Length, parts = complex ? 2 : 1, row = rows.Length - 1;
        ref double start = ref Start(a, rows.IsEmpty ? 0 : row * stride + width);
        nint second = Column(1, width) * parts, third = Column(2, width) * parts, fourth = Column(3, width) * parts;

        // The sums s and t take the real and the imaginary parts of a complex A, or alternate rows of a real one.
        Pack s0 = default, s1 = default, s2 = default, s3 = default;
        Pack t0 = default, t1 = default, t2 = default, t3 = default;
        for (; row >= 0; row -= complex ? 1 : 2)
        {
            ref double entry = ref Unsafe.Add(ref start, (nint)row * stride * parts);
            Prefetch(ref entry, -Ahead);
            Pack x = rows[row];
            s0 = Fused(Broadcast(ref entry, 0), x, s0);
            s1 = Fused(Broadcast(ref entry, second), x, s1);
            s2 = Fused(Broadcast(ref entry, third), x, s2);
            s3 = Fused(Broadcast(ref entry, fourth), x, s3);
            if (complex || row > 0)
            {
                entry = ref Unsafe.Add(ref entry, complex ? 1 : -(nint)stride);
                x = complex ? x : rows[row - 1];
                t0 = Fused(Broadcast(ref entry, 0), x, t0);
                t1 = Fused(Broadcast(ref entry, second), x, t1);
                t2 = Fused(Broadcast(ref entry, third), x, t2);
                t3 = Fused(Broadcast(ref entry, fourth), x, t3);
            }
        }

        Collect<T>(head, 0, s0, t0);
        Collect<T>(head, 1, s1, t1);
        Collect<T>(head, 2, s2, t2);
        Collect<T>(head, 3, s3, t3);
    }

    [MethodImpl(Inline)]
    private static nint Column(int column, int width) => Math.Min(column, width - 1);

    [MethodImpl(Inline)]
    private static void Collect<T>(Span<Pack> head, int column, Pack first, Pack second)
    {
        if (column < head.Length)
        {
            head[column] += typeof(T) == typeof(Complex) ? first - TimesI(second) : first + second;
        }
    }
}
