using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>
/// A dense rectangular matrix A with its own entries in each SIMD lane, which <see cref="CorrectedBatch{T}"/> uses for
/// one cell in each lane. Its columns are interleaved in pairs, so that the products with A and with Aᵀ both read
/// memory in order. The number of columns must be even.
/// </summary>
internal sealed unsafe class LaneColumns<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many bytes ahead of their use the entries are fetched.</summary>
    private const int Lead = 2048;

    private readonly PinnedArray<T> values;
    private readonly int rows;

    public LaneColumns(DenseMatrix[] byLane)
    {
        (rows, values) = (byLane[0].Rows, new(byLane[0].Values.Length));
        Bounds.Assert(byLane[0].Columns % 2 == 0);
        for (int lane = 0; lane < byLane.Length; lane++)
        {
            for (int i = 0; i < values.Length; i++)
            {
                var (pair, row) = Math.DivRem(i / 2, rows);
                LaneMath<T>.Lane(values.Span, i, lane) = byLane[lane][row, 2 * pair + i % 2];
            }
        }
    }

    public long Bytes => values.Bytes;

    /// <summary>Adds A x to y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ReadOnlySpan<T> x, Span<T> y)
    {
        Bounds.Assert(y.Length == rows && x.Length * rows == values.Length);
        T* entry = values.Start;
        for (int column = 0; column < x.Length; column += 2)
        {
            T first = x[column], second = x[column + 1];
            foreach (ref T sum in y)
            {
                Prefetch<T>.Vectors((T*)((byte*)entry + Lead), 2);
                sum = T.MultiplyAdd(entry[1], second, T.MultiplyAdd(entry[0], first, sum));
                entry += 2;
            }
        }
    }

    /// <summary>Sets y to Aᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyTransposed(ReadOnlySpan<T> x, Span<T> y)
    {
        Bounds.Assert(x.Length == rows && y.Length * rows == values.Length);
        T* entry = values.Start;
        for (int column = 0; column < y.Length; column += 2)
        {
            T first = default, second = default;
            foreach (T value in x)
            {
                Prefetch<T>.Vectors((T*)((byte*)entry + Lead), 2);
                T.Accumulate(ref first, entry[0], value);
                T.Accumulate(ref second, entry[1], value);
                entry += 2;
            }

            y[column] = first;
            y[column + 1] = second;
        }
    }
}
