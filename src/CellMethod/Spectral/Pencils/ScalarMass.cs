using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Applies the mass M_μ of the scalar field in the eigensolver, where no two cells share an unknown of that field. On a
/// straight cell of a constant medium, in an orthonormal basis, the mass is diagonal. Any other cell has a dense block.
/// </summary>
internal sealed class ScalarMass<T> : IRowOperator<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly CellMatrices matrices;
    private readonly int size;

    /// <summary>
    /// The diagonal, with an entry for each real or imaginary part. It is zero in the cells with blocks.
    /// </summary>
    private readonly double[] diagonal;

    /// <summary>The positions, among this MPI rank's cells, of those that have a dense block, ascending.</summary>
    private readonly List<int> withBlocks = [];

    public ScalarMass(CellMatrices matrices, CellVectors<T> cells)
    {
        this.matrices = matrices;
        size = cells.Private;
        Rows = cells.Scalars;
        diagonal = LargeArrays.Allocate<double>(PartCount<T>() * Rows.Count);

        // Asking for the blocks builds them, here on all threads.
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

    /// <summary>Writes the rows of M_μ x from <c>firstRow</c> on, as many as <c>rows</c> holds.</summary>
    public void Apply(ReadOnlySpan<T> x, int firstRow, Span<T> rows)
    {
        VectorMath.Multiply(diagonal.AsSpan(PartCount<T>() * firstRow), Parts(x[firstRow..]), Parts(rows));
        int endRow = firstRow + rows.Length;
        int found = withBlocks.BinarySearch(firstRow / size);
        for (int next = found < 0 ? ~found : found; next < withBlocks.Count && withBlocks[next] * size < endRow; next++)
        {
            DenseMatrix block = matrices.ScalarMass(matrices.Classes[withBlocks[next]])!;
            int start = withBlocks[next] * size;
            int first = Math.Max(start, firstRow), end = Math.Min(start + size, endRow);
            Multiply(block, Parts(x[start..]), first - start, Parts(rows[(first - firstRow)..(end - firstRow)]));
        }
    }

    public void Dispose()
    {
    }

    /// <summary>Writes some rows of a block's product with x, for the real and the imaginary parts in turn.</summary>
    private static void Multiply(DenseMatrix block, ReadOnlySpan<double> x, int first, Span<double> rows)
    {
        Span<double> part = stackalloc double[block.Rows], product = stackalloc double[block.Rows];
        for (int offset = 0, parts = PartCount<T>(); offset < parts; offset++)
        {
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = x[i * parts + offset];
            }

            block.Apply(part, product);
            for (int i = 0; i < rows.Length / parts; i++)
            {
                rows[i * parts + offset] = product[first + i];
            }
        }
    }
}
