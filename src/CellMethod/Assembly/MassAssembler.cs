using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Assembles one field's mass matrix in the plane, or its inverse, for <see cref="Discretization"/>. The mass is block
/// diagonal, with a block for each cell or for each dual cell (the cells' corners around a vertex), so it is inverted
/// exactly, block by block.
/// </summary>
internal sealed class MassAssembler(
    CellShape shape, IReferenceSpace space, IBlockDofs blocks, CornerIntegrals integrals)
{
    /// <summary>
    /// An entry below this share of √(M_ii M_jj) is a zero of the orthonormal basis up to rounding, and is dropped.
    /// </summary>
    private const double Negligible = 4e-15;

    /// <summary>
    /// For each corner of a cell, this converts from the conforming basis, whose functions neighbours share, to the
    /// working basis, in which the integrals are computed.
    /// </summary>
    private readonly DenseMatrix[] fromConforming = [.. Enumerable.Range(0, shape.Corners).Select(corner =>
    {
        var (first, count) = space.Support(corner);
        return space.FromConforming.Block(first, count, first, count);
    })];

    /// <summary>
    /// Returns this MPI rank's rows of M + lossWeight × D or of its inverse, where M is the mass and D holds
    /// conductivity and absorbing walls.
    /// </summary>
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
                    bool isSignificant = entry * entry > Negligible * Negligible * (matrix[i, i] * matrix[j, j]);
                    rows.Add(first + j, isSignificant ? entry : 0);
                }

                rows.EndRow();
            }
        }

        return rows.Build();
    }

    /// <summary>Sums one diagonal block over its corners, leaving out the unknowns that a wall removes.</summary>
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
