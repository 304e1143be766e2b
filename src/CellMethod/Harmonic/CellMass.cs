using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// The complex mass matrix M of one field on one cell, in the frequency domain. It is kept as a number times a block
/// diagonal matrix, because in a constant isotropic medium only the number depends on the frequency.
/// </summary>
internal readonly record struct CellMass(Complex Factor, CellBlocks Blocks)
{
    /// <summary>Adds factor × M x to y.</summary>
    public void AddProduct(Complex factor, ReadOnlySpan<Complex> x, Span<Complex> y) =>
        AddProduct(Blocks.Direct, factor * Factor, x, y);

    /// <summary>Adds factor × M⁻¹ x to y.</summary>
    public void AddQuotient(Complex factor, ReadOnlySpan<Complex> x, Span<Complex> y) =>
        AddProduct(Blocks.Inverse, factor / Factor, x, y);

    /// <summary>Returns leftᴴ M x.</summary>
    public Complex Form(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> x)
    {
        Span<Complex> product = stackalloc Complex[x.Length];
        AddProduct(1, x, product);
        return VectorMath.Dot(left, product);
    }

    private static void AddProduct(ComplexBlock[] blocks, Complex factor, ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        foreach (ComplexBlock block in blocks)
        {
            block.AddProduct(factor, x, y);
        }
    }
}

/// <summary>
/// A cell's block diagonal matrix M, with its inverse and its stiffness matrix, which are computed when first needed.
/// </summary>
internal sealed class CellBlocks(ComplexBlock[] blocks)
{
    /// <summary>The number of rows that one rank update takes.</summary>
    private const int Depth = 48;

    private double[]? realStiffness;

    public ComplexBlock[] Direct => blocks;

    public ComplexBlock[] Inverse => field ??= Array.ConvertAll(blocks, block => block.Inverse());

    /// <summary>
    /// Whether the stiffness matrix is worth keeping, because it is real and serves several frequencies.
    /// </summary>
    public bool IsReused { get; init; }

    /// <summary>
    /// Adds the upper triangle of Aᵀ B to a square matrix. A and B are stored by rows of the matrix's width.
    /// </summary>
    public static void AddUpper(Span<double> matrix, int width, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int at = 0; at < a.Length; at += Depth * width)
        {
            RankUpdate.Add(matrix, width, 0, a.Slice(at, Math.Min(Depth * width, a.Length - at)), b[at..]);
        }
    }

    /// <summary>
    /// Writes the stiffness matrix factor × Tᵀ M⁻¹ T, where T is the template: the curl and the jumps of a cell.
    /// </summary>
    public void Stiffness(DenseMatrix template, Complex factor, Span<Complex> matrix)
    {
        int size = template.Columns;
        double[] real = realStiffness ?? Part(template, block => block.Real);
        double[]? imaginary = Array.TrueForAll(Inverse, block => block.Imaginary is null)
            ? null
            : Part(template, block => block.Imaginary);
        realStiffness = IsReused ? real : null;
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                Complex entry = factor * new Complex(real[i * size + j], imaginary?[i * size + j] ?? 0);
                matrix[i * size + j] = entry;
                matrix[j * size + i] = entry;
            }
        }
    }

    /// <summary>Returns the upper triangle of Tᵀ P T, where P is the real or the imaginary part of M⁻¹.</summary>
    private double[] Part(DenseMatrix template, Func<ComplexBlock, DenseMatrix?> part)
    {
        int size = template.Columns;
        double[] upper = new double[size * size];
        double[] buffer = ArrayPool<double>.Shared.Rent(template.Values.Length);
        foreach (ComplexBlock block in Inverse)
        {
            DenseMatrix? entries = part(block);
            int rowCount = entries is null ? 0 : block.Size;
            ReadOnlySpan<double> rows = template.Values.AsSpan(block.First * size, rowCount * size);
            Span<double> weighted = buffer.AsSpan(0, rows.Length);
            weighted.Clear();
            for (int i = 0, length = block.Repeat * size; i < entries?.Rows; i++)
            {
                for (int j = 0; j < entries.Rows; j++)
                {
                    VectorMath.AddScaled(weighted.Slice(i * length, length), entries[i, j], rows[(j * length)..]);
                }
            }

            AddUpper(upper, size, rows, weighted);
        }

        ArrayPool<double>.Shared.Return(buffer);
        return upper;
    }
}
