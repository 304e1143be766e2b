using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Symmetric matrices of one size, with their own entries in each lane. Only the lower triangle is kept,
/// and each entry that is loaded serves two products. After the first size % 4 rows, the rows come in
/// panels of four: column by column, then their triangle on the diagonal.
/// </summary>
internal sealed unsafe class SymmetricLanes<T>(int size, int count = 1)
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many bytes ahead of their use the entries are fetched.</summary>
    private const int Lead = 2048;

    private readonly PinnedArray<T> entries = new((long)count * Triangle(size));

    public int Size => size;

    public long Bytes => entries.Bytes;

    public void Clear() => entries.Span.Clear();

    /// <summary>Writes one lane of a matrix, or a block on its diagonal from the row <paramref name="first"/> on.</summary>
    public void Write(int index, int lane, DenseMatrix matrix, int first = 0)
    {
        Span<double> own = entries.Doubles[(index * Triangle(size) * T.Count + lane)..];
        for (int row = first, head = size % 4; row < first + matrix.Rows; row++)
        {
            int inPanel = row < head ? row : (row - head) % 4, top = row - inPanel;
            for (int column = first; column <= row; column++)
            {
                int place = column < top ? 4 * column + inPanel : 3 * top + Triangle(inPanel) + column;
                own[(Triangle(top) + place) * T.Count] = matrix[row - first, column - first];
            }
        }
    }

    /// <summary>y += factor × A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(int index, ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        Bounds.Assert((uint)index < (uint)count && x.Length == size && y.Length == size);
        fixed (T* from = x, to = y)
        {
            AddProduct(entries.Start + index * Triangle(size), size, from, &factor, to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Triangle(int rows) => (rows * (rows + 1)) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(T* a, nint size, T* x, T* factor, T* y)
    {
        T scale = *factor;
        nint row = 0;
        for (; row < (size & 3); row++)
        {
            T own = scale * x[row], sum = default;
            for (nint column = 0; column < row; column++, a++)
            {
                T.Accumulate(ref sum, *a, x[column]);
                y[column] = T.MultiplyAdd(*a, own, y[column]);
            }

            y[row] = T.MultiplyAdd(scale, sum, T.MultiplyAdd(*a++, own, y[row]));
        }

        for (T* end = x + row; end < x + size; end += 4, a += 10)
        {
            T x0 = scale * end[0], x1 = scale * end[1], x2 = scale * end[2], x3 = scale * end[3];
            T s0 = default, s1 = default, s2 = default, s3 = default;
            T* to = y;
            for (T* from = x; from < end; from++, to++, a += 4)
            {
                Prefetch<T>.Vectors((T*)((byte*)a + Lead), 4);
                T value = *from, a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
                T.Accumulate(ref s0, a0, value);
                T.Accumulate(ref s1, a1, value);
                T.Accumulate(ref s2, a2, value);
                T.Accumulate(ref s3, a3, value);
                *to = Row(a0, a1, a2, a3, x0, x1, x2, x3, *to);
            }

            Prefetch<T>.Vectors((T*)((byte*)a + Lead), 10);
            to[0] = T.MultiplyAdd(scale, s0, Row(a[0], a[1], a[3], a[6], x0, x1, x2, x3, to[0]));
            to[1] = T.MultiplyAdd(scale, s1, Row(a[1], a[2], a[4], a[7], x0, x1, x2, x3, to[1]));
            to[2] = T.MultiplyAdd(scale, s2, Row(a[3], a[4], a[5], a[8], x0, x1, x2, x3, to[2]));
            to[3] = T.MultiplyAdd(scale, s3, Row(a[6], a[7], a[8], a[9], x0, x1, x2, x3, to[3]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T a0, T a1, T a2, T a3, T x0, T x1, T x2, T x3, T sum) =>
        T.MultiplyAdd(a3, x3, T.MultiplyAdd(a2, x2, T.MultiplyAdd(a1, x1, T.MultiplyAdd(a0, x0, sum))));
}
