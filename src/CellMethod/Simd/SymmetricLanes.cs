using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A list of dense symmetric matrices of one size, with their own entries in each SIMD lane (that is, for each of
/// several cells or vertices). Time stepping uses it for the masses of curved cells, for the systems at their vertices,
/// and in the matched layer.
/// </summary>
/// <remarks>
/// Only the lower triangle is kept, and each entry that is loaded serves two products. The first size % 5 rows are
/// stored row by row. The others come in panels of five rows: column by column, and then the panel's triangle on the
/// diagonal.
/// </remarks>
/// <param name="size">The number of rows of each matrix.</param>
/// <param name="count">The number of matrices.</param>
internal sealed unsafe class SymmetricLanes<T>(int size, int count = 1)
    where T : unmanaged, ILanes<T>
{
    private const int Panel = 5;

    /// <summary>The entries are prefetched this many bytes ahead of their use.</summary>
    private const int Lead = 2048;

    private readonly PinnedArray<T> entries = new((long)count * Triangle(size));

    public int Size => size;

    public long Bytes => entries.Bytes;

    public void Clear() => entries.Span.Clear();

    /// <summary>
    /// Writes one lane of matrix number <c>index</c>, or a block on its diagonal that begins at the row <c>first</c>.
    /// </summary>
    public void Write(int index, int lane, DenseMatrix matrix, int first = 0)
    {
        Span<double> own = entries.Doubles[(index * Triangle(size) * T.Count + lane)..];
        for (int row = first, head = size % Panel; row < first + matrix.Rows; row++)
        {
            int inPanel = row < head ? row : (row - head) % Panel, top = row - inPanel;
            for (int column = first; column <= row; column++)
            {
                int place = column < top ? Panel * column + inPanel : (Panel - 1) * top + Triangle(inPanel) + column;
                own[(Triangle(top) + place) * T.Count] = matrix[row - first, column - first];
            }
        }
    }

    /// <summary>Starts to fetch the first entries, which a product cannot fetch ahead itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FetchStart() => Prefetch<T>.Range(entries.Start, Lead / sizeof(T));

    /// <summary>
    /// Computes y += factor × A x. The arrays x and y consist of pieces of length <see cref="Size"/>, and each matrix
    /// in turn acts on <c>runs</c> consecutive pieces.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(ReadOnlySpan<T> x, T factor, Span<T> y, int runs = 1)
    {
        Bounds.Assert(x.Length == count * runs * size && y.Length == x.Length);
        fixed (T* from = x, to = y)
        {
            AddProducts(from, &factor, (nint)((byte*)to - (byte*)from), runs);
        }
    }

    /// <summary>Returns the number of entries in a lower triangle, the diagonal included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Triangle(int rows) => (rows * (rows + 1)) >> 1;

    // Each element of y lies toY bytes behind the same element of x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(T* x, T* factor, nint toY, int runs)
    {
        nint head = size % Panel;
        T* matrix = entries.Start, last = matrix + entries.Length;
        for (int run = 1; matrix < last; run++)
        {
            T* a = matrix, row = x;
            for (; row < x + head; row++)
            {
                T own = *factor * *row, sum = default;
                for (T* column = x; column < row; column++, a++)
                {
                    T* y = (T*)((byte*)column + toY);
                    T.Accumulate(ref sum, *a, *column);
                    *y = T.MultiplyAdd(*a, own, *y);
                }

                T* diagonal = (T*)((byte*)row + toY);
                *diagonal = T.MultiplyAdd(*factor, sum, T.MultiplyAdd(*a++, own, *diagonal));
            }

            for (T* end = x + size; row < end; row += Panel)
            {
                a = AddPanel(a, x, row, factor, toY);
            }

            x = row;
            if (run == runs)
            {
                matrix = a;
                run = 0;
            }
        }
    }

    /// <summary>
    /// Adds the products with one panel and with its transpose, and returns the address of the next panel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* AddPanel(T* a, T* column, T* row, T* factor, nint toY)
    {
        T scale = *factor;
        T x0 = scale * row[0], x1 = scale * row[1], x2 = scale * row[2], x3 = scale * row[3], x4 = scale * row[4];
        T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default;
        for (; column < row; column++, a += Panel)
        {
            Prefetch<T>.Vectors((T*)((byte*)a + Lead), Panel - 1);
            T value = *column, sum = *(T*)((byte*)column + toY);
            Both(a[0], ref s0, value, ref sum, x0);
            Both(a[1], ref s1, value, ref sum, x1);
            Both(a[2], ref s2, value, ref sum, x2);
            Both(a[3], ref s3, value, ref sum, x3);
            Both(a[4], ref s4, value, ref sum, x4);
            *(T*)((byte*)column + toY) = sum;
        }

        Prefetch<T>.Vectors((T*)((byte*)a + Lead), Triangle(Panel));
        T* y = (T*)((byte*)row + toY);
        scale = *factor;
        s0 = T.MultiplyAdd(scale, s0, y[0]);
        s1 = T.MultiplyAdd(scale, s1, y[1]);
        s2 = T.MultiplyAdd(scale, s2, y[2]);
        s3 = T.MultiplyAdd(scale, s3, y[3]);
        s4 = T.MultiplyAdd(scale, s4, y[4]);
        y[0] = Row(s0, a, 0, 1, 3, 6, 10, x0, x1, x2, x3, x4);
        y[1] = Row(s1, a, 1, 2, 4, 7, 11, x0, x1, x2, x3, x4);
        y[2] = Row(s2, a, 3, 4, 5, 8, 12, x0, x1, x2, x3, x4);
        y[3] = Row(s3, a, 6, 7, 8, 9, 13, x0, x1, x2, x3, x4);
        y[4] = Row(s4, a, 10, 11, 12, 13, 14, x0, x1, x2, x3, x4);
        return a + Triangle(Panel);
    }

    /// <summary>
    /// Uses an entry below the diagonal twice: for its own row, and as its mirror image above the diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Both(T entry, ref T ofRow, T atColumn, ref T ofColumn, T atRow)
    {
        T.Accumulate(ref ofRow, entry, atColumn);
        T.Accumulate(ref ofColumn, entry, atRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T sum, T* a, int i0, int i1, int i2, int i3, int i4, T x0, T x1, T x2, T x3, T x4)
    {
        T.Accumulate(ref sum, x0, a + i0);
        T.Accumulate(ref sum, x1, a + i1);
        T.Accumulate(ref sum, x2, a + i2);
        T.Accumulate(ref sum, x3, a + i3);
        T.Accumulate(ref sum, x4, a + i4);
        return sum;
    }
}
