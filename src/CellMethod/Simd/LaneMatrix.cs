using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A sparse block-diagonal matrix with its own entries in each SIMD lane, that is, for each of several cells. It is
/// stored in compressed rows, without the entries that are zero in all lanes. It holds the losses of cells on an
/// absorbing wall, which touches only the few basis functions that have a trace on it.
/// </summary>
internal sealed unsafe class LaneMatrix<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PinnedArray<T> values;
    private readonly PinnedArray<int> rowLengths;
    private readonly PinnedArray<ushort> columns;

    /// <summary>Packs the matrices of several cells into the lanes.</summary>
    /// <param name="byLane">For each lane in use, the square blocks of its diagonal, all of one size.</param>
    public LaneMatrix(DenseMatrix[][] byLane)
    {
        int size = byLane[0][0].Rows;
        rowLengths = new(byLane[0].Length * size);
        var kept = new List<(int Block, int Entry)>();
        for (int block = 0; block < byLane[0].Length; block++)
        {
            bool[] used = new bool[size * size];
            foreach (DenseMatrix[] blocks in byLane)
            {
                for (int entry = 0; entry < used.Length; entry++)
                {
                    used[entry] |= blocks[block].Values[entry] != 0;
                }
            }

            kept.AddRange(Enumerable.Range(0, used.Length).Where(entry => used[entry]).Select(entry => (block, entry)));
        }

        (values, columns) = (new(kept.Count), new(kept.Count));
        foreach (var (index, (block, entry)) in kept.Index())
        {
            rowLengths.Span[block * size + entry / size]++;
            columns.Span[index] = (ushort)(block * size + entry % size);
            for (int lane = 0; lane < byLane.Length; lane++)
            {
                LaneMath<T>.Lane(values.Span, index, lane) = byLane[lane][block].Values[entry];
            }
        }
    }

    public long Bytes => values.Bytes + rowLengths.Bytes + columns.Bytes;

    /// <summary>
    /// Computes y += factor × A x, where A is this matrix. Each row is summed in order, so that the rounding in one
    /// lane does not depend on which entries are zero in the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        Bounds.Assert(x.Length == rowLengths.Length && y.Length == x.Length);
        ref T input = ref MemoryMarshal.GetReference(x);
        T* value = values.Start;
        ushort* column = columns.Start;
        for (int row = 0; row < y.Length; row++)
        {
            T sum = default;
            for (T* end = value + rowLengths.Start[row]; value < end; value++, column++)
            {
                Prefetch<T>.Vectors(value + 64, 1);
                T.Accumulate(ref sum, *value, Unsafe.Add(ref input, *column));
            }

            y[row] = T.MultiplyAdd(factor, sum, y[row]);
        }
    }
}
