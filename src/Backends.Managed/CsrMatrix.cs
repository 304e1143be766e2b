namespace KiteVerify.Backends.Managed;

/// <summary>
/// The managed backend's sparse matrix, in compressed sparse row (CSR) form. That backend runs in one process, so this
/// holds all rows.
/// </summary>
internal sealed class CsrMatrix(SparseRows matrix) : IOperator
{
    public IndexRange Rows => matrix.Rows;

    public IndexRange Columns => matrix.Columns;

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        var (rows, _, starts, columns, values) = matrix;
        for (int row = 0; row < rows.Count; row++)
        {
            double sum = 0;
            for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
            {
                sum += values[entry] * x[columns[entry]];
            }

            y[row] = sum;
        }
    }

    public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y)
    {
        var (rows, _, starts, columns, values) = matrix;
        y[..Columns.Count].Clear();
        for (int row = 0; row < rows.Count; row++)
        {
            double factor = x[row];
            for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
            {
                y[columns[entry]] += values[entry] * factor;
            }
        }
    }

    public void Dispose()
    {
    }
}
