namespace KiteVerify.Algebra.Dense;

/// <summary>Products and inverses of the small dense matrices that belong to cells and vertices.</summary>
internal static class MatrixMath
{
    extension(DenseMatrix)
    {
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
    }

    /// <summary>Adds factor × block to the part of A that begins at the given row and column.</summary>
    public static void Add(
        this DenseMatrix a, double factor, DenseMatrix block, int firstRow = 0, int firstColumn = 0)
    {
        for (int row = 0; row < block.Rows; row++)
        {
            Span<double> target = a.Row(firstRow + row).Slice(firstColumn, block.Columns);
            VectorMath.AddScaled(target, factor, block.Row(row));
        }
    }

    /// <summary>Computes y = A x, or as many of its first rows as y holds.</summary>
    public static void Apply(this DenseMatrix a, ReadOnlySpan<double> x, Span<double> y)
    {
        int row = 0, rows = Math.Min(a.Rows, y.Length);
        for (x = x[..a.Columns]; row + 4 <= rows; row += 4)
        {
            VectorMath.FourDots(x, a.Row(row), a.Row(row + 1), a.Row(row + 2), a.Row(row + 3), y[row..]);
        }

        for (; row < rows; row++)
        {
            y[row] = VectorMath.Dot(a.Row(row), x);
        }
    }

    /// <summary>Returns A diag(w) Aᵀ for the weights w. The result is symmetric to the last bit.</summary>
    public static DenseMatrix WeightedGram(this DenseMatrix a, ReadOnlySpan<double> weights)
    {
        var gram = new DenseMatrix(a.Rows, a.Rows);
        Span<double> weighted = stackalloc double[a.Columns];
        for (int row = 0; row < a.Rows; row++)
        {
            ReadOnlySpan<double> own = a.Row(row);
            for (int i = 0; i < own.Length; i++)
            {
                weighted[i] = weights[i] * own[i];
            }

            a.Apply(weighted, gram.Row(row)[..(row + 1)]);
            for (int column = 0; column < row; column++)
            {
                gram[column, row] = gram[row, column];
            }
        }

        return gram;
    }

    /// <summary>Computes y = Aᵀ x.</summary>
    public static void ApplyTransposed(this DenseMatrix a, ReadOnlySpan<double> x, Span<double> y)
    {
        y = y[..a.Columns];
        y.Clear();
        for (int row = 0; row < a.Rows; row++)
        {
            if (x[row] != 0)
            {
                VectorMath.AddScaled(y, x[row], a.Row(row));
            }
        }
    }

    /// <summary>
    /// Multiplies the rows from <paramref name="first"/> on by L⁻¹, in place, where mass = L Lᵀ is the Cholesky
    /// factorization. It skips zeros, so for a mass G ⊗ I with a small G the number of row operations is linear in the
    /// rows.
    /// </summary>
    public static void DivideByRoot(this DenseMatrix rows, DenseMatrix mass, int first = 0)
    {
        var rest = new DenseMatrix(mass.Rows, mass.Rows);
        mass.Values.CopyTo(rest.Values, 0);
        for (int k = 0; k < rest.Rows; k++)
        {
            double pivot = rest[k, k] > 0 ? rest[k, k] : throw new ComputationException(
                "A mass block is not positive definite in double precision: "
                + "the basis or a cell is too ill-conditioned.");
            for (int i = k + 1; i < rest.Rows; i++)
            {
                if (rest[k, i] != 0)
                {
                    double factor = -rest[k, i] / pivot;
                    VectorMath.AddScaled(rest.Row(i)[i..], factor, rest.Row(k)[i..]);
                    VectorMath.AddScaled(rows.Row(first + i), factor, rows.Row(first + k));
                }
            }

            VectorMath.Scale(rows.Row(first + k), 1 / Math.Sqrt(pivot));
        }
    }

    /// <summary>Returns L⁻¹, where A = L Lᵀ is the Cholesky factorization.</summary>
    public static DenseMatrix InverseCholeskyFactor(this DenseMatrix a)
    {
        var inverse = DenseMatrix.Identity(a.Rows);
        inverse.DivideByRoot(a);
        return inverse;
    }

    /// <summary>
    /// Returns the inverse of a symmetric positive definite matrix. The result is symmetric to the last bit.
    /// </summary>
    public static DenseMatrix InversePositiveDefinite(this DenseMatrix a)
    {
        DenseMatrix factor = a.InverseCholeskyFactor();
        return factor.Transposed() * factor;
    }

    /// <summary>
    /// Returns A⁻ᵀ as (A Aᵀ)⁻¹ A. This squares the condition number, so it is meant for nearly orthogonal changes of
    /// basis.
    /// </summary>
    public static DenseMatrix InverseTransposed(this DenseMatrix a) =>
        (a * a.Transposed()).InversePositiveDefinite() * a;
}
