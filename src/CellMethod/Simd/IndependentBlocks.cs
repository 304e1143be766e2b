namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// The blocks of a matrix that is block diagonal once its rows and columns are reordered, as a symmetry makes it.
/// </summary>
internal static class IndependentBlocks
{
    /// <summary>An entry below this share of the largest is the rounding error of a zero.</summary>
    private const double Negligible = 1e-13;

    /// <summary>Every row is in one block. Rows of zeros make a block without columns.</summary>
    public static IEnumerable<(int[] Rows, int[] Columns)> Of(DenseMatrix matrix)
    {
        double threshold = Negligible * matrix.Values.Max(Math.Abs);
        int[] columns = [.. Enumerable.Range(0, matrix.Columns)], blockOfColumn = [.. columns];
        int[][] used = [.. Enumerable.Range(0, matrix.Rows)
            .Select(row => Array.FindAll(columns, column => Math.Abs(matrix[row, column]) > threshold))];
        foreach (int[] linked in used)
        {
            foreach (int column in linked.Where(column => blockOfColumn[column] != blockOfColumn[linked[0]]))
            {
                blockOfColumn.AsSpan().Replace(blockOfColumn[column], blockOfColumn[linked[0]]);
            }
        }

        return Enumerable.Range(0, matrix.Rows)
            .GroupBy(row => used[row].Length == 0 ? -1 : blockOfColumn[used[row][0]])
            .Select(rows => (rows.ToArray(), Array.FindAll(columns, column => blockOfColumn[column] == rows.Key)));
    }
}
