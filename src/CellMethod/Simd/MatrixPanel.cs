using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// The product with one panel of a <see cref="SharedMatrix{T}"/>, whose height is a type, so that the
/// JIT sees a constant.
/// </summary>
internal static unsafe class MatrixPanel<T, THeight>
    where T : unmanaged, ILanes<T>
    where THeight : struct, IConstant
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(int* panel, double* a, T* x, T* factor, T* y, ref FetchAhead later)
    {
        T y0 = default, y1 = default, y2 = default, y3 = default, y4 = default, y5 = default;
        T y6 = default, y7 = default, y8 = default, y9 = default, y10 = default, y11 = default;
        FetchAhead fetch = later;
        uint* rows = (uint*)panel + 2;
        for (uint* column = rows + THeight.Value, end = column + panel[1]; column < end; column++, a += THeight.Value)
        {
            fetch.Step();
            T value = *(T*)((byte*)x + *column);
            Accumulate(0, ref y0, ref y1, value, a);
            Accumulate(2, ref y2, ref y3, value, a);
            Accumulate(4, ref y4, ref y5, value, a);
            Accumulate(6, ref y6, ref y7, value, a);
            Accumulate(8, ref y8, ref y9, value, a);
            Accumulate(10, ref y10, ref y11, value, a);
        }

        later = fetch;
        Write(11, y11, factor, y, rows);
        Write(10, y10, factor, y, rows);
        Write(9, y9, factor, y, rows);
        Write(8, y8, factor, y, rows);
        Write(7, y7, factor, y, rows);
        Write(6, y6, factor, y, rows);
        Write(5, y5, factor, y, rows);
        Write(4, y4, factor, y, rows);
        Write(3, y3, factor, y, rows);
        Write(2, y2, factor, y, rows);
        Write(1, y1, factor, y, rows);
        Write(0, y0, factor, y, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(int row, ref T first, ref T second, T value, double* a)
    {
        if (row < THeight.Value)
        {
            T.Accumulate(ref first, value, T.Broadcast(a[row]));
        }

        if (row + 1 < THeight.Value)
        {
            T.Accumulate(ref second, value, T.Broadcast(a[row + 1]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(int row, T sum, T* factor, T* y, uint* rows)
    {
        if (row < THeight.Value)
        {
            T* target = (T*)((byte*)y + rows[row]);
            *target = factor is null ? sum : T.MultiplyAdd(*factor, sum, *target);
        }
    }
}
