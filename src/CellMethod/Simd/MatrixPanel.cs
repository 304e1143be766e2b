using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Multiplies one panel of a <see cref="SharedMatrix{T}"/> with an array of SIMD vectors. A panel is a group of up to
/// twelve rows whose sums all stay in registers. Its height is a type argument, so the compiler sees a constant and
/// drops the code of the unused rows.
/// </summary>
internal static unsafe class MatrixPanel<T, THeight>
    where T : unmanaged, ILanes<T>
    where THeight : struct, IConstant
{
    /// <summary>Computes y += factor × A x on the panel's rows, or y = A x if <c>factor</c> is null.</summary>
    /// <param name="panel">
    /// The height, the width, and then the byte offsets of the rows in y and of the columns in x.
    /// </param>
    /// <param name="a">The panel's entries, column by column.</param>
    /// <param name="later">The memory to prefetch, which advances by one step for each column.</param>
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

        // The first row is written last, because rows of padding point to its place.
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
