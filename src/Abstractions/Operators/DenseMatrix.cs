namespace KiteVerify;

/// <summary>A small row-major matrix whose rows are spans: the local matrices of cells and vertices.</summary>
internal sealed class DenseMatrix(int rows, int columns)
{
    public int Rows => rows;

    public int Columns => columns;

    public double[] Values { get; } = new double[rows * columns];

    public ref double this[int row, int column] => ref Values[row * columns + column];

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

    public static DenseMatrix Identity(int size) => Create(size, size, (row, column) => row == column ? 1 : 0);

    public static DenseMatrix FromRows(int columns, IReadOnlyList<double[]> rows) => Create(rows.Count, columns, (row, column) => rows[row][column]);

    public static DenseMatrix operator *(DenseMatrix a, DenseMatrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Columns);
        var product = new DenseMatrix(a.Rows, b.Columns);
        for (int row = 0; row < a.Rows; row++)
        {
            b.ApplyTransposed(a.Row(row), product.Row(row));
        }

        return product;
    }

    public Span<double> Row(int row) => Values.AsSpan(row * columns, columns);

    public DenseMatrix Transposed() => Create(columns, rows, (row, column) => this[column, row]);

    public DenseMatrix Block(int firstRow, int rowCount, int firstColumn, int columnCount) =>
        Create(rowCount, columnCount, (row, column) => this[firstRow + row, firstColumn + column]);

    /// <summary>Adds factor × block with its first entry at the given place.</summary>
    public void Add(double factor, DenseMatrix block, int firstRow = 0, int firstColumn = 0)
    {
        for (int row = 0; row < block.Rows; row++)
        {
            VectorMath.AddScaled(Row(firstRow + row).Slice(firstColumn, block.Columns), factor, block.Row(row));
        }
    }

    /// <summary>y = A x.</summary>
    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        for (int row = 0; row < rows; row++)
        {
            y[row] = VectorMath.Dot(Row(row), x);
        }
    }

    /// <summary>y = Aᵀ x.</summary>
    public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y)
    {
        y = y[..columns];
        y.Clear();
        for (int row = 0; row < rows; row++)
        {
            if (x[row] != 0)
            {
                VectorMath.AddScaled(y, x[row], Row(row));
            }
        }
    }

    /// <summary>L⁻¹ for A = L Lᵀ.</summary>
    public DenseMatrix InverseCholeskyFactor()
    {
        var factor = new DenseMatrix(rows, rows);
        var inverse = new DenseMatrix(rows, rows);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                factor[i, j] = (this[i, j] - VectorMath.Dot(factor.Row(i)[..j], factor.Row(j))) / factor[j, j];
                VectorMath.AddScaled(inverse.Row(i)[..(j + 1)], -factor[i, j], inverse.Row(j));
            }

            double pivot = this[i, i] - VectorMath.Dot(factor.Row(i)[..i], factor.Row(i));
            if (!(pivot > 0))
            {
                throw new ComputationException("A mass block is not positive definite in double precision: the basis or a cell is too ill-conditioned.");
            }

            factor[i, i] = Math.Sqrt(pivot);
            inverse[i, i] = 1;
            VectorMath.Scale(inverse.Row(i), 1 / factor[i, i]);
        }

        return inverse;
    }

    /// <summary>The inverse of a symmetric positive definite matrix, symmetric to the last bit.</summary>
    public DenseMatrix InversePositiveDefinite()
    {
        DenseMatrix factor = InverseCholeskyFactor();
        return factor.Transposed() * factor;
    }
}
