using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Operators;

/// <summary>
/// The rows of a sparse matrix that this MPI rank owns, in compressed sparse row (CSR) form. The entries of local row i
/// lie from RowStarts[i] to before RowStarts[i + 1]. Column indices are global and ascend in each row.
/// </summary>
[Experimental(Provisional.Id)]
public sealed record SparseRows(
    IndexRange Rows, IndexRange Columns, int[] RowStarts, int[] ColumnIndices, double[] Values);

/// <summary>
/// Collects a <see cref="SparseRows"/> one row after another. Entries of a row come in any order and add up.
/// </summary>
internal sealed class SparseRowsBuilder(IndexRange rows, IndexRange columns)
{
    private readonly List<int> starts = [0];
    private readonly List<int> indices = [];
    private readonly List<double> values = [];

    /// <summary>
    /// Adds a value to the current row. Zeros are dropped, and so are negative columns, which stand for removed
    /// unknowns.
    /// </summary>
    public void Add(int column, double value)
    {
        if (column >= 0 && value != 0)
        {
            indices.Add(column);
            values.Add(value);
        }
    }

    /// <summary>Closes the current row: sorts its entries by column and adds up those of the same column.</summary>
    public void EndRow()
    {
        int start = starts[^1], kept = 0;
        Span<int> rowIndices = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(indices)[start..];
        Span<double> rowValues = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(values)[start..];
        rowIndices.Sort(rowValues);
        for (int i = 0; i < rowIndices.Length; i++)
        {
            if (kept > 0 && rowIndices[kept - 1] == rowIndices[i])
            {
                rowValues[kept - 1] += rowValues[i];
            }
            else
            {
                rowIndices[kept] = rowIndices[i];
                rowValues[kept] = rowValues[i];
                kept++;
            }
        }

        indices.RemoveRange(start + kept, rowIndices.Length - kept);
        values.RemoveRange(start + kept, rowIndices.Length - kept);
        starts.Add(start + kept);
    }

    public SparseRows Build() => starts.Count == rows.Count + 1
        ? new(rows, columns, [.. starts], [.. indices], [.. values])
        : throw new InvalidOperationException($"{starts.Count - 1} of {rows.Count} rows were given.");
}
