using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// One diagonal block of a cell's mass in the frequency domain: the complex symmetric matrix (Real + i Imaginary) ⊗ I.
/// In an orthonormal basis, on a straight cell of a constant medium, the first factor has just one row for each
/// component of the field. Otherwise it is the whole block, and I has the size 1.
/// </summary>
/// <param name="First">The block's first row in the cell's matrix.</param>
/// <param name="Imaginary">The imaginary part, or null if that is zero.</param>
/// <param name="Repeat">The size of the identity I.</param>
internal sealed record ComplexBlock(int First, DenseMatrix Real, DenseMatrix? Imaginary, int Repeat)
{
    public int Size => Real.Rows * Repeat;

    /// <summary>Returns an entry of the first factor.</summary>
    public Complex this[int row, int column] => new(Real[row, column], Imaginary?[row, column] ?? 0);

    public static ComplexBlock Create(int first, int rows, int repeat, Func<int, int, Complex> entry)
    {
        var (real, imaginary) = (new DenseMatrix(rows, rows), new DenseMatrix(rows, rows));
        for (int i = 0; i < rows * rows; i++)
        {
            Complex value = entry(i / rows, i % rows);
            (real.Values[i], imaginary.Values[i]) = (value.Real, value.Imaginary);
        }

        return new(first, real, imaginary.Values.AsSpan().ContainsAnyExcept(0.0) ? imaginary : null, repeat);
    }

    /// <summary>Adds factor × matrix × x to y, for a real matrix.</summary>
    public static void AddProduct(DenseMatrix matrix, Complex factor, ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        Span<double> real = stackalloc double[matrix.Columns], imaginary = stackalloc double[matrix.Columns];
        Span<double> ofReal = stackalloc double[matrix.Rows], ofImaginary = stackalloc double[matrix.Rows];
        for (int i = 0; i < real.Length; i++)
        {
            (real[i], imaginary[i]) = (x[i].Real, x[i].Imaginary);
        }

        matrix.Apply(real, ofReal);
        matrix.Apply(imaginary, ofImaginary);
        for (int i = 0; i < ofReal.Length; i++)
        {
            y[i] += factor * new Complex(ofReal[i], ofImaginary[i]);
        }
    }

    /// <summary>Adds factor × block × x to y. Both vectors span the whole cell.</summary>
    public void AddProduct(Complex factor, ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        x = x[First..];
        y = y[First..];
        if (Repeat == 1)
        {
            AddProduct(Real, factor, x, y);
            if (Imaginary is not null)
            {
                AddProduct(Imaginary, factor * Complex.ImaginaryOne, x, y);
            }

            return;
        }

        for (int i = 0; i < Real.Rows; i++)
        {
            for (int j = 0; j < Real.Rows; j++)
            {
                VectorMath.AddScaled(y.Slice(i * Repeat, Repeat), factor * this[i, j], x[(j * Repeat)..]);
            }
        }
    }

    /// <summary>Adds factor × block to a row-major matrix of the given width.</summary>
    public void AddTo(Span<Complex> matrix, int width, Complex factor)
    {
        for (int row = 0; row < Size; row++)
        {
            for (int j = 0; j < Real.Rows; j++)
            {
                matrix[(First + row) * width + First + j * Repeat + row % Repeat] += factor * this[row / Repeat, j];
            }
        }
    }

    /// <summary>Returns the inverse block, which is filled with NaN if this one is singular.</summary>
    public ComplexBlock Inverse()
    {
        int rows = Real.Rows;
        if (IsDefinite)
        {
            return this with { Real = Real.InversePositiveDefinite() };
        }

        Complex[] matrix = new Complex[rows * rows], inverse = new Complex[rows * rows];
        ComplexBlock firstFactor = this with { First = 0, Repeat = 1 };
        firstFactor.AddTo(matrix, rows, 1);
        Front<Complex>? factors = Front.General(matrix, rows, rows);
        for (int row = 0; row < rows; row++)
        {
            inverse[row * rows + row] = factors is null ? Complex.NaN : 1;
            factors?.Forward(inverse.AsSpan(row * rows, rows));
            factors?.Backward(inverse.AsSpan(row * rows, rows));
        }

        return Create(First, rows, Repeat, (row, column) => inverse[row * rows + column]);
    }

    /// <summary>Whether the block is known to be real and positive definite.</summary>
    public bool IsDefinite { get; init; }
}
