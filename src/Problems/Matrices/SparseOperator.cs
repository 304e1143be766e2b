using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace KiteVerify.Problems.Matrices;

/// <summary>
/// A real sparse matrix A, as <see cref="Operators"/> returns it. This process holds all of it, in compressed rows.
/// </summary>
public sealed class SparseOperator
{
    private readonly SparseRows rows;

    internal SparseOperator(SparseRows rows) => this.rows = rows;

    /// <summary>The number of rows, which is the length of A x.</summary>
    public int Rows => rows.Rows.Total;

    /// <summary>The number of columns, which is the length of x.</summary>
    public int Columns => rows.Columns.Total;

    /// <summary>Overwrites y with A x, and allocates nothing. The two vectors must not overlap.</summary>
    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        Require(x, Columns, y, Rows);
        for (int row = 0; row < y.Length; row++)
        {
            double sum = 0;
            for (int entry = rows.RowStarts[row]; entry < rows.RowStarts[row + 1]; entry++)
            {
                sum += rows.Values[entry] * x[rows.ColumnIndices[entry]];
            }

            y[row] = sum;
        }
    }

    /// <summary>Overwrites y with Aᵀ x, and allocates nothing. The two vectors must not overlap.</summary>
    public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y)
    {
        Require(x, Rows, y, Columns);
        y.Clear();
        for (int row = 0; row < x.Length; row++)
        {
            for (int entry = rows.RowStarts[row]; entry < rows.RowStarts[row + 1]; entry++)
            {
                y[rows.ColumnIndices[entry]] += rows.Values[entry] * x[row];
            }
        }
    }

    /// <summary>Returns a copy of the matrix for Math.NET Numerics.</summary>
    public SparseMatrix ToMatrix() => new(SparseCompressedRowMatrixStorage<double>.OfCompressedSparseRowFormat(
        Rows, Columns, rows.Values.Length, [.. rows.RowStarts], [.. rows.ColumnIndices], [.. rows.Values]));

    private static void Require(ReadOnlySpan<double> x, int xLength, Span<double> y, int yLength)
    {
        if (x.Length != xLength || y.Length != yLength || x.Overlaps(y))
        {
            throw new ArgumentException(
                $"x and y must be separate vectors of {xLength} and {yLength} entries, "
                + $"but have {x.Length} and {y.Length}.");
        }
    }
}
