using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>One matrix for all lanes, stored in panels of rows so that each loaded vector feeds several independent sums.</summary>
internal sealed unsafe class SharedMatrix<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A product writes up to this many entries past its last row.</summary>
    public const int Overrun = Panel - 1;

    private const int Panel = 8;

    private readonly PinnedArray<double> panels;

    public SharedMatrix(DenseMatrix matrix)
    {
        (Rows, Columns) = (matrix.Rows, matrix.Columns);
        panels = new((Rows + Overrun) / Panel * Panel * Columns);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                panels.Span[(row / Panel * Columns + column) * Panel + row % Panel] = matrix[row, column];
            }
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>y = A x. Meanwhile the vectors at <paramref name="later"/> are fetched from memory, evenly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(T* x, T* y, T* later, int laterCount)
    {
        double* a = panels.Start;
        T* lastInput = x + Columns;
        byte* line = (byte*)later;
        nint stride = laterCount * sizeof(T) / (panels.Length / Panel);
        for (T* end = y + Rows; y < end; y += Panel)
        {
            T y0 = default, y1 = default, y2 = default, y3 = default, y4 = default, y5 = default, y6 = default, y7 = default;
            for (T* input = x; input < lastInput; input++, a += Panel, line += stride)
            {
                Prefetch<T>.Vectors((T*)line, 1);
                T value = *input;
                T.Accumulate(ref y0, value, T.Broadcast(a[0]));
                T.Accumulate(ref y1, value, T.Broadcast(a[1]));
                T.Accumulate(ref y2, value, T.Broadcast(a[2]));
                T.Accumulate(ref y3, value, T.Broadcast(a[3]));
                T.Accumulate(ref y4, value, T.Broadcast(a[4]));
                T.Accumulate(ref y5, value, T.Broadcast(a[5]));
                T.Accumulate(ref y6, value, T.Broadcast(a[6]));
                T.Accumulate(ref y7, value, T.Broadcast(a[7]));
            }

            y[0] = y0;
            y[1] = y1;
            y[2] = y2;
            y[3] = y3;
            y[4] = y4;
            y[5] = y5;
            y[6] = y6;
            y[7] = y7;
        }
    }
}
