using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Multiplies an array of SIMD vectors by a <see cref="SharedMatrix{T}"/> that is six copies of one block on the
/// diagonal. Such a matrix acts alike on the two components of a vector field at the three corners of a triangle. Its
/// panels (groups of rows) are two rows high, and each entry that is loaded serves all six copies.
/// </summary>
internal static unsafe class SixfoldPanels<T>
    where T : unmanaged, ILanes<T>
{
    public const int Copies = 6;
    public const int Height = 2;

    /// <summary>Computes y += factor × A x, or y = A x if <c>factor</c> is null.</summary>
    /// <param name="panel">
    /// For each panel: its height, its width, and the byte offsets of its rows and columns. A zero ends the list.
    /// </param>
    /// <param name="a">The entries of one copy, panel by panel and column by column.</param>
    /// <param name="xStride">The distance in bytes between the parts of x on which two neighbouring copies act.</param>
    /// <param name="yStride">The same distance in y.</param>
    /// <param name="later">The memory to prefetch, which advances by one step for each column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(
        uint* panel, double* a, T* x, nint xStride, T* factor, T* y, nint yStride, ref FetchAhead later)
    {
        FetchAhead fetch = later;
        while (*panel != 0)
        {
            // The sums of the panel's first row in the six copies are p0 to p5, and those of its second row q0 to q5.
            T p0 = default, p1 = default, p2 = default, p3 = default, p4 = default, p5 = default;
            T q0 = default, q1 = default, q2 = default, q3 = default, q4 = default, q5 = default;
            uint* column = panel + 2 + Height;
            for (uint* end = column + panel[1]; column < end; column++, a += Height)
            {
                fetch.Step();
                T first = T.Broadcast(a[0]), second = T.Broadcast(a[1]);
                byte* from = (byte*)x + *column;
                Accumulate(ref p0, ref q0, first, second, from);
                Accumulate(ref p1, ref q1, first, second, from + xStride);
                Accumulate(ref p2, ref q2, first, second, from += 2 * xStride);
                Accumulate(ref p3, ref q3, first, second, from + xStride);
                Accumulate(ref p4, ref q4, first, second, from += 2 * xStride);
                Accumulate(ref p5, ref q5, first, second, from + xStride);
            }

            Write((byte*)y + panel[3], yStride, factor, q0, q1, q2, q3, q4, q5);
            Write((byte*)y + panel[2], yStride, factor, p0, p1, p2, p3, p4, p5);
            panel = column;
        }

        later = fetch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref T p, ref T q, T first, T second, byte* from)
    {
        T value = *(T*)from;
        T.Accumulate(ref p, first, value);
        T.Accumulate(ref q, second, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(byte* to, nint stride, T* factor, T y0, T y1, T y2, T y3, T y4, T y5)
    {
        byte* third = to + 2 * stride, fifth = to + 4 * stride;
        if (factor is null)
        {
            *(T*)to = y0;
            *(T*)(to + stride) = y1;
            *(T*)third = y2;
            *(T*)(third + stride) = y3;
            *(T*)fifth = y4;
            *(T*)(fifth + stride) = y5;
            return;
        }

        T scale = *factor;
        *(T*)to = T.MultiplyAdd(scale, y0, *(T*)to);
        *(T*)(to + stride) = T.MultiplyAdd(scale, y1, *(T*)(to + stride));
        *(T*)third = T.MultiplyAdd(scale, y2, *(T*)third);
        *(T*)(third + stride) = T.MultiplyAdd(scale, y3, *(T*)(third + stride));
        *(T*)fifth = T.MultiplyAdd(scale, y4, *(T*)fifth);
        *(T*)(fifth + stride) = T.MultiplyAdd(scale, y5, *(T*)(fifth + stride));
    }
}
