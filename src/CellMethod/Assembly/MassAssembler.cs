using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>One field's block-diagonal mass, or its inverse, as sparse rows.</summary>
internal sealed class MassAssembler(
    CellShape shape, IReferenceSpace space, IBlockDofs blocks, CornerIntegrals integrals)
{
    /// <summary>Entries this far below the diagonal's are zeros of the orthonormal basis, up to rounding.</summary>
    private const double Negligible = 4e-15;

    private readonly DenseMatrix[] fromConforming = [.. Enumerable.Range(0, shape.Corners).Select(corner =>
    {
        var (first, count) = space.Support(corner);
        return space.FromConforming.Block(first, count, first, count);
    })];

    public SparseRows Assemble(double lossWeight, bool invert)
    {
        var rows = new SparseRowsBuilder(blocks.Range, blocks.Range);
        foreach (int block in blocks.Owned)
        {
            DenseMatrix matrix = invert ? Block(block, lossWeight).InversePositiveDefinite() : Block(block, lossWeight);
            int first = blocks.First(block);
            for (int i = 0; i < matrix.Rows; i++)
            {
                for (int j = 0; j < matrix.Rows; j++)
                {
                    double entry = (matrix[i, j] + matrix[j, i]) / 2;
                    rows.Add(
                        first + j, entry * entry > Negligible * Negligible * (matrix[i, i] * matrix[j, j]) ? entry : 0);
                }

                rows.EndRow();
            }
        }

        return rows.Build();
    }

    private DenseMatrix Block(int block, double lossWeight)
    {
        var matrix = new DenseMatrix(blocks.Size(block), blocks.Size(block));
        int[] dofs = new int[space.Size];
        int offset = blocks.First(block);
        foreach (int index in blocks.Corners(block))
        {
            var (cell, corner) = Math.DivRem(index, shape.Corners);
            var (first, count) = space.Support(corner);
            DenseMatrix toWorking = fromConforming[corner].Transposed();
            DenseMatrix local = toWorking * (toWorking * integrals.Matrix(cell, corner, 1, lossWeight)).Transposed();
            blocks.CellDofs(cell, dofs);
            for (int i = 0; i < count; i++)
            {
                for (int j = 0; j < count && dofs[first + i] >= 0; j++)
                {
                    if (dofs[first + j] >= 0)
                    {
                        matrix[dofs[first + i] - offset, dofs[first + j] - offset] += local[i, j];
                    }
                }
            }
        }

        return matrix;
    }
}
