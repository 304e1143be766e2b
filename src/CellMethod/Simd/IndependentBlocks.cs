namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Finds the blocks of a matrix that becomes block diagonal once its rows and columns are reordered, as happens when
/// the basis functions have a symmetry. <see cref="SharedMatrix{T}"/> stores and multiplies only these blocks.
/// </summary>
internal static class IndependentBlocks
{
    /// <summary>An entry below this share of the largest is the rounding error of a zero.</summary>
    private const double Negligible = 1e-13;

    /// <summary>
    /// Returns the rows and the columns of each block. Every row is in exactly one block, and the rows of zeros
    /// together make a block without columns.
    /// </summary>
    public static IEnumerable<(int[] Rows, int[] Columns)> Of(DenseMatrix matrix)
    {
        double threshold = Negligible * matrix.Values.Max(Math.Abs);
        int[] columns = [.. Enumerable.Range(0, matrix.Columns)], blockOfColumn = [.. columns];
        int[][] columnsOfRow = [.. Enumerable.Range(0, matrix.Rows)
            .Select(row => Array.FindAll(columns, column => Math.Abs(matrix[row, column]) > threshold))];

        // Each column starts as a block of its own. A row merges the blocks of all columns in which it has an entry.
        foreach (int[] linked in columnsOfRow)
        {
            foreach (int column in linked.Where(column => blockOfColumn[column] != blockOfColumn[linked[0]]))
            {
                blockOfColumn.AsSpan().Replace(blockOfColumn[column], blockOfColumn[linked[0]]);
            }
        }

        return Enumerable.Range(0, matrix.Rows)
            .GroupBy(row => columnsOfRow[row].Length == 0 ? -1 : blockOfColumn[columnsOfRow[row][0]])
            .Select(rows => (rows.ToArray(), Array.FindAll(columns, column => blockOfColumn[column] == rows.Key)));
    }
}
