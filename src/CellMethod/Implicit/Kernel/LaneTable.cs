using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>A full rectangular matrix with its own entries in each lane.</summary>
internal sealed unsafe class LaneTable<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PinnedArray<T> values;
    private readonly int rows;
    private readonly int columns;

    public LaneTable(DenseMatrix[] byLane)
    {
        (rows, columns) = (byLane[0].Rows, byLane[0].Columns);
        values = new(rows * columns);
        for (int lane = 0; lane < byLane.Length; lane++)
        {
            LaneMath<T>.WriteLane(byLane[lane].Values, values.Span, lane);
        }
    }

    public long Bytes => values.Bytes;

    /// <summary>y += A x.</summary>
    public void AddProduct(ReadOnlySpan<T> x, Span<T> y)
    {
        Bounds.Assert(x.Length == columns && y.Length == rows);
        Add(x, y, 1, columns);
    }

    /// <summary>y += Aᵀ x.</summary>
    public void AddTransposedProduct(ReadOnlySpan<T> x, Span<T> y)
    {
        Bounds.Assert(x.Length == rows && y.Length == columns);
        Add(x, y, columns, 1);
    }

    // Four sums at a time hide the latency of each.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<T> x, Span<T> y, nint alongX, nint alongY)
    {
        int i = 0;
        for (; i + 4 <= y.Length; i += 4)
        {
            T a = y[i], b = y[i + 1], c = y[i + 2], d = y[i + 3];
            T* entry = values.Start + i * alongY;
            foreach (T value in x)
            {
                T.Accumulate(ref a, value, entry[0]);
                T.Accumulate(ref b, value, entry[alongY]);
                T.Accumulate(ref c, value, entry[2 * alongY]);
                T.Accumulate(ref d, value, entry[3 * alongY]);
                entry += alongX;
            }

            (y[i], y[i + 1], y[i + 2], y[i + 3]) = (a, b, c, d);
        }

        for (; i < y.Length; i++)
        {
            T sum = y[i];
            T* entry = values.Start + i * alongY;
            foreach (T value in x)
            {
                T.Accumulate(ref sum, value, *entry);
                entry += alongX;
            }

            y[i] = sum;
        }
    }
}
