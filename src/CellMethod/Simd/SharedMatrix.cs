using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A matrix A that is the same for all SIMD lanes (cells), such as a table of the reference element, packed for fast
/// products with arrays of SIMD vectors. Only its <see cref="IndependentBlocks"/> are kept. They are cut into panels of
/// a few rows, so that each vector that is loaded feeds several sums.
/// </summary>
internal sealed unsafe class SharedMatrix<T>
    where T : unmanaged, ILanes<T>
{
    private const int MostRows = 12;

    // For each panel this holds its height, its width, and then the byte offsets of its rows and of its columns. A
    // height of zero ends the list.
    private readonly PinnedArray<int> indices;
    private readonly PinnedArray<double> entries;

    // If the matrix is six copies of one block, for SixfoldPanels, these are the sizes of one copy in bytes.
    private readonly (nint Rows, nint Columns)? repeated;

    public SharedMatrix(DenseMatrix matrix)
    {
        if (IsSixfold(matrix))
        {
            matrix =
                matrix.Block(0, matrix.Rows / SixfoldPanels<T>.Copies, 0, matrix.Columns / SixfoldPanels<T>.Copies);
            repeated = (matrix.Rows * sizeof(T), matrix.Columns * sizeof(T));
        }

        List<int> places = [];
        List<double> values = [];
        foreach (var (rows, columns) in IndependentBlocks.Of(matrix))
        {
            int panels = (rows.Length + MostRows - 1) / MostRows;
            int height = repeated is null ? Math.Max(4, (rows.Length + panels - 1) / panels) : SixfoldPanels<T>.Height;
            for (int first = 0; first < rows.Length; first += height)
            {
                // A short panel is padded with rows of zeros. They point to the place of its first row, which is
                // written last.
                places.AddRange([height, columns.Length]);
                for (int row = first; row < first + height; row++)
                {
                    places.Add(rows[row < rows.Length ? row : first] * sizeof(T));
                }

                foreach (int column in columns)
                {
                    places.Add(column * sizeof(T));
                    for (int row = first; row < first + height; row++)
                    {
                        values.Add(row < rows.Length ? matrix[rows[row], column] : 0);
                    }
                }

                Fetches += columns.Length;
            }
        }

        (indices, entries) = (new([.. places, 0]), new([.. values]));
    }

    /// <summary>The number of steps of a <see cref="FetchAhead"/> that one product takes.</summary>
    public int Fetches { get; }

    /// <summary>Computes y = A x, and meanwhile prefetches the memory of <c>later</c>.</summary>
    public void Multiply(T* x, T* y, ref FetchAhead later) => AddProduct(x, null, y, ref later);

    /// <summary>Computes y += factor × A x, or y = A x if <c>factor</c> is null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(T* x, T* factor, T* y, ref FetchAhead later)
    {
        double* a = entries.Start;
        if (repeated is var (rows, columns))
        {
            SixfoldPanels<T>.Apply((uint*)indices.Start, a, x, columns, factor, y, rows, ref later);
            return;
        }

        for (int* panel = indices.Start; *panel != 0; a += panel[0] * panel[1], panel += 2 + panel[0] + panel[1])
        {
            switch (*panel)
            {
                case 4: MatrixPanel<T, N4>.Apply(panel, a, x, factor, y, ref later); break;
                case 5: MatrixPanel<T, N5>.Apply(panel, a, x, factor, y, ref later); break;
                case 6: MatrixPanel<T, N6>.Apply(panel, a, x, factor, y, ref later); break;
                case 7: MatrixPanel<T, N7>.Apply(panel, a, x, factor, y, ref later); break;
                case 8: MatrixPanel<T, N8>.Apply(panel, a, x, factor, y, ref later); break;
                case 9: MatrixPanel<T, N9>.Apply(panel, a, x, factor, y, ref later); break;
                case 10: MatrixPanel<T, N10>.Apply(panel, a, x, factor, y, ref later); break;
                case 11: MatrixPanel<T, N11>.Apply(panel, a, x, factor, y, ref later); break;
                default: MatrixPanel<T, N12>.Apply(panel, a, x, factor, y, ref later); break;
            }
        }
    }

    /// <summary>Tells whether the matrix is block diagonal with six equal blocks.</summary>
    private static bool IsSixfold(DenseMatrix matrix)
    {
        var ((rows, moreRows), (columns, moreColumns)) =
            (Math.DivRem(matrix.Rows, SixfoldPanels<T>.Copies), Math.DivRem(matrix.Columns, SixfoldPanels<T>.Copies));
        bool repeats = moreRows + moreColumns == 0;
        for (int i = 0; repeats && i < matrix.Values.Length; i++)
        {
            var (row, column) = Math.DivRem(i, matrix.Columns);
            repeats = matrix.Values[i] == (row / rows == column / columns ? matrix[row % rows, column % columns] : 0);
        }

        return repeats;
    }
}
