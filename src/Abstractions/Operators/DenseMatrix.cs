using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Operators;

/// <summary>A small dense matrix, stored row by row. It holds the local matrices of cells and of vertices.</summary>
[Experimental(Provisional.Id)]
public sealed class DenseMatrix(int rows, int columns)
{
    /// <summary>The number of rows.</summary>
    public int Rows => rows;

    /// <summary>The number of columns.</summary>
    public int Columns => columns;

    /// <summary>The entries, row by row.</summary>
    public double[] Values { get; } = new double[rows * columns];

    /// <summary>Gives a reference to one entry.</summary>
    public ref double this[int row, int column] => ref Values[row * columns + column];

    /// <summary>Creates a matrix whose entries are a function of the row and the column.</summary>
    public static DenseMatrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new DenseMatrix(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                matrix[row, column] = entry(row, column);
            }
        }

        return matrix;
    }

    internal static DenseMatrix Identity(int size) => Create(size, size, (row, column) => row == column ? 1 : 0);

    internal static DenseMatrix FromRows(int columns, IReadOnlyList<double[]> rows) =>
        Create(rows.Count, columns, (row, column) => rows[row][column]);

    internal Span<double> Row(int row) => Values.AsSpan(row * columns, columns);

    internal DenseMatrix Transposed() => Create(columns, rows, (row, column) => this[column, row]);

    /// <summary>Returns a copy of a rectangular part of the matrix.</summary>
    internal DenseMatrix Block(int firstRow, int rowCount, int firstColumn, int columnCount) =>
        Create(rowCount, columnCount, (row, column) => this[firstRow + row, firstColumn + column]);
}
