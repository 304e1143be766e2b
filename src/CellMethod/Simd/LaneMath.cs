using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Vector algebra on short arrays of SIMD vectors. Each lane (position in a SIMD vector) belongs to one cell, so
/// element i of an array holds coefficient i of several cells, and each operation acts on all those cells at once.
/// </summary>
internal static unsafe class LaneMath<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Returns a reference to one lane of element <c>index</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(Span<T> values, int index, int lane) =>
        ref MemoryMarshal.Cast<T, double>(values.Slice(index, 1))[lane];

    /// <summary>
    /// Shifts scratch space on the stack to an address that is a multiple of the vector size. The result is one vector
    /// shorter, so the caller must allocate one more than it needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Aligned(Span<T> stack) =>
        new((T*)(((nint)Unsafe.AsPointer(ref stack[0]) + sizeof(T) - 1) & -sizeof(T)), stack.Length - 1);

    /// <summary>Fills <c>target</c> with the values of one lane.</summary>
    public static void ReadLane(ReadOnlySpan<T> source, int lane, Span<double> target)
    {
        ReadOnlySpan<double> doubles = MemoryMarshal.Cast<T, double>(source);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = doubles[i * T.Count + lane];
        }
    }

    /// <summary>Copies <c>source</c> into one lane of <c>target</c>.</summary>
    public static void WriteLane(ReadOnlySpan<double> source, Span<T> target, int lane)
    {
        Span<double> doubles = MemoryMarshal.Cast<T, double>(target);
        for (int i = 0; i < source.Length; i++)
        {
            doubles[i * T.Count + lane] = source[i];
        }
    }

    /// <summary>Computes y += factor × x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<T> y, T factor, ReadOnlySpan<T> x)
    {
        x = x[..y.Length];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = T.MultiplyAdd(factor, x[i], y[i]);
        }
    }

    /// <summary>
    /// Computes y += (W ⊗ I) x, where the symmetric 2 × 2 matrix W mixes the first and the second half of x. The halves
    /// are the two components of a vector field.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTensorProduct(T w11, T w12, T w22, ReadOnlySpan<T> x, Span<T> y)
    {
        Bounds.Assert(x.Length == y.Length);
        fixed (T* x1 = x, y1 = y)
        {
            nint half = (x.Length >> 1) * sizeof(T);
            for (byte* from = (byte*)x1, to = (byte*)y1, end = from + half; from < end;
                from += sizeof(T), to += sizeof(T))
            {
                T a = *(T*)from, b = *(T*)(from + half), first = *(T*)to, second = *(T*)(to + half);
                T.Accumulate(ref first, w11, a);
                T.Accumulate(ref second, w12, a);
                *(T*)to = T.MultiplyAdd(w12, b, first);
                *(T*)(to + half) = T.MultiplyAdd(w22, b, second);
            }
        }
    }

    /// <summary>Computes y = keep × y + factor × x.</summary>
    public static void Combine(Span<T> y, T keep, T factor, ReadOnlySpan<T> x)
    {
        x = x[..y.Length];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = T.MultiplyAdd(factor, x[i], keep * y[i]);
        }
    }

    /// <summary>Returns x · y in each lane, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
    {
        Bounds.Assert(x.Length <= y.Length);

        // With four separate sums, no addition has to wait for the one before it.
        T a = default, b = default, c = default, d = default;
        fixed (T* first = x, second = y)
        {
            T* p = first, q = second, end = p + x.Length;
            for (T* whole = p + (x.Length & -4); p < whole; p += 4, q += 4)
            {
                T.Accumulate(ref a, p[0], q);
                T.Accumulate(ref b, p[1], q + 1);
                T.Accumulate(ref c, p[2], q + 2);
                T.Accumulate(ref d, p[3], q + 3);
            }

            for (; p < end; p++, q++)
            {
                T.Accumulate(ref a, *p, q);
            }
        }

        return a + b + (c + d);
    }

    /// <summary>Computes y += x, and returns x · z in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T AddAndDot(Span<T> y, ReadOnlySpan<T> x, ReadOnlySpan<T> z)
    {
        x = x[..y.Length];
        z = z[..y.Length];
        T even = default, odd = default;
        for (int i = 0; i < y.Length; i++)
        {
            T value = x[i], sum = T.MultiplyAdd(value, z[i], even);
            y[i] += value;
            even = odd;
            odd = sum;
        }

        return even + odd;
    }

    /// <summary>Returns the sum over all lanes.</summary>
    public static double Sum(T value)
    {
        double sum = 0;
        foreach (double lane in MemoryMarshal.Cast<T, double>(new Span<T>(ref value)))
        {
            sum += lane;
        }

        return sum;
    }
}
