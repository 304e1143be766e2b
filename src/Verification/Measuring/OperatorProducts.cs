namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Matrix-vector products and conversions for the checks. They return new arrays instead of filling given ones, so that
/// a check reads like its formula.
/// </summary>
internal static class OperatorProducts
{
    public static double[] Times(this IOperator matrix, double[] x)
    {
        double[] y = new double[matrix.Rows.Count];
        matrix.Apply(x, y);
        return y;
    }

    public static double[] TransposedTimes(this IOperator matrix, double[] x)
    {
        double[] y = new double[matrix.Columns.Count];
        matrix.ApplyTransposed(x, y);
        return y;
    }

    public static double[] UnitVector(int length, int index) =>
        [.. Enumerable.Range(0, length).Select(i => i == index ? 1.0 : 0)];

    public static IEnumerable<(int Row, int Column, double Value)> Entries(this SparseRows matrix) =>
        from row in Enumerable.Range(0, matrix.Rows.Count)
        from k in Enumerable.Range(matrix.RowStarts[row], matrix.RowStarts[row + 1] - matrix.RowStarts[row])
        select (row, matrix.ColumnIndices[k], matrix.Values[k]);

    public static DenseMatrix ToDense(this SparseRows matrix)
    {
        var dense = new DenseMatrix(matrix.Rows.Count, matrix.Columns.Count);
        foreach (var (row, column, value) in matrix.Entries())
        {
            dense[row, column] = value;
        }

        return dense;
    }
}
