using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>Operations on short arrays of lanes: one cell's coefficients in each lane.</summary>
internal static unsafe class LaneMath<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(T* values, int index, int lane) => ref ((double*)(values + index))[lane];

    /// <summary>The first whole vector in memory that has one to spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Align(byte* memory) => (T*)(((nint)memory + sizeof(T) - 1) & -sizeof(T));

    public static void Clear(T* values, int count) => new Span<T>(values, count).Clear();

    public static void Copy(T* source, T* target, int count) => new Span<T>(source, count).CopyTo(new Span<T>(target, count));

    public static void ReadLane(T* source, int lane, Span<double> target)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Lane(source, i, lane);
        }
    }

    public static void WriteLane(ReadOnlySpan<double> source, T* target, int lane)
    {
        for (int i = 0; i < source.Length; i++)
        {
            Lane(target, i, lane) = source[i];
        }
    }

    /// <summary>y += factor × x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(T* y, T factor, T* x, int count)
    {
        for (T* end = y + count; y < end; x++, y++)
        {
            *y = T.MultiplyAdd(factor, *x, *y);
        }
    }

    /// <summary>y = keep × y + factor × x.</summary>
    public static void Combine(T* y, T keep, T factor, T* x, int count)
    {
        for (T* end = y + count; y < end; x++, y++)
        {
            *y = T.MultiplyAdd(factor, *x, keep * *y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot(T* x, T* y, int count)
    {
        T a = default, b = default, c = default, d = default;
        T* end = x + count;
        for (; x + 4 <= end; x += 4, y += 4)
        {
            T.Accumulate(ref a, x[0], y[0]);
            T.Accumulate(ref b, x[1], y[1]);
            T.Accumulate(ref c, x[2], y[2]);
            T.Accumulate(ref d, x[3], y[3]);
        }

        for (; x < end; x++, y++)
        {
            T.Accumulate(ref a, *x, *y);
        }

        return a + b + (c + d);
    }

    /// <summary>y += x. Returns x · z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T AddAndDot(T* y, T* x, T* z, int count)
    {
        T even = default, odd = default;
        for (T* end = x + count; x < end; x++, y++, z++)
        {
            T value = *x, sum = T.MultiplyAdd(value, *z, even);
            *y += value;
            even = odd;
            odd = sum;
        }

        return even + odd;
    }

    public static double Sum(T value)
    {
        double sum = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            sum += Lane(&value, 0, lane);
        }

        return sum;
    }
}
