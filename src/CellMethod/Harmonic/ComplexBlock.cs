using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A diagonal block (Real + i Imaginary) ⊗ I of a cell's mass, symmetric. With an orthonormal basis on a
/// uniform corner the first factor is the 2 × 2 weight; otherwise it is the whole block.
/// </summary>
/// <param name="First">Its first row in the cell.</param>
/// <param name="Imaginary">Null for zero.</param>
/// <param name="Repeat">The size of I.</param>
internal sealed record ComplexBlock(int First, DenseMatrix Real, DenseMatrix? Imaginary, int Repeat)
{
    public int Size => Real.Rows * Repeat;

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

    /// <summary>y += factor × A x for a real A.</summary>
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

    /// <summary>y += factor × block × x, on vectors of the whole cell.</summary>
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

    public ComplexBlock Inverse()
    {
        int rows = Real.Rows;
        if (IsDefinite)
        {
            return this with { Real = Real.InversePositiveDefinite() };
        }

        Complex[] matrix = new Complex[rows * rows], inverse = new Complex[rows * rows];
        (this with { First = 0, Repeat = 1 }).AddTo(matrix, rows, 1);
        Front<Complex>? factors = Front.General(matrix, rows, rows);
        for (int row = 0; row < rows; row++)
        {
            inverse[row * rows + row] = factors is null ? Complex.NaN : 1;
            factors?.Forward(inverse.AsSpan(row * rows, rows));
            factors?.Backward(inverse.AsSpan(row * rows, rows));
        }

        return Create(First, rows, Repeat, (row, column) => inverse[row * rows + column]);
    }

    /// <summary>Known to be real and positive definite.</summary>
    public bool IsDefinite { get; init; }
}
