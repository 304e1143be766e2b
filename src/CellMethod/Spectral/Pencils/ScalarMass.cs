using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>M_μ of scalars that live on the cells: a diagonal, and blocks for the cells that have none.</summary>
internal sealed class ScalarMass<T> : IRowOperator<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly CellMatrices matrices;
    private readonly int size;

    // For each real or imaginary part.
    private readonly double[] diagonal;
    private readonly List<int> withBlocks = [];

    public ScalarMass(CellMatrices matrices, CellVectors<T> cells)
    {
        (this.matrices, size, Rows) = (matrices, cells.Private, cells.Scalars);
        diagonal = LargeArrays.Allocate<double>(PartCount<T>() * Rows.Count);
        cells.Threads.ForEach(matrices.Classes.Count, cellClass => matrices.ScalarMass(cellClass));
        for (int position = 0, parts = PartCount<T>() * size; position < cells.Count; position++)
        {
            double weight = matrices.ScalarWeight(matrices.Classes[position]);
            diagonal.AsSpan(position * parts, parts).Fill(weight);
            if (weight == 0)
            {
                withBlocks.Add(position);
            }
        }
    }

    public IndexRange Rows { get; }

    public IndexRange Columns => Rows;

    public void Apply(ReadOnlySpan<T> x, Span<T> y) => Apply(x, 0, y[..Rows.Count]);

    public void ApplyTransposed(ReadOnlySpan<T> x, Span<T> y) => Apply(x, y);

    public void Apply(ReadOnlySpan<T> x, int firstRow, Span<T> rows)
    {
        VectorMath.Multiply(diagonal.AsSpan(PartCount<T>() * firstRow), Parts(x[firstRow..]), Parts(rows));
        int endRow = firstRow + rows.Length, found = withBlocks.BinarySearch(firstRow / size);
        for (int next = found < 0 ? ~found : found; next < withBlocks.Count && withBlocks[next] * size < endRow; next++)
        {
            DenseMatrix block = matrices.ScalarMass(matrices.Classes[withBlocks[next]])!;
            int start = withBlocks[next] * size;
            for (int row = Math.Max(start, firstRow); row < Math.Min(start + size, endRow); row++)
            {
                rows[row - firstRow] = Product(block.Row(row - start), x[start..]);
            }
        }
    }

    public void Dispose()
    {
    }

    private static T Product(ReadOnlySpan<double> row, ReadOnlySpan<T> x)
    {
        double real = IsComplex<T>() ? 0 : VectorMath.Dot(row, Parts(x)), imaginary = 0;
        for (int i = 0; IsComplex<T>() && i < row.Length; i++)
        {
            (real, imaginary) = (real + row[i] * Re(x[i]), imaginary + row[i] * Im(x[i]));
        }

        return Create<T>(real, imaginary);
    }
}
