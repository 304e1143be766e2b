using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// S = Σ B Γ Bᵀ of fans with a curved or varying corner or an absorbing wall, where the modes couple.
/// </summary>
internal sealed class FanMatrices
{
    private readonly BatchDomain domain;
    private readonly VertexFans fans;
    private readonly MassCombination gamma;
    private readonly CornerIntegrals integrals;
    private readonly KroneckerCorners kronecker;
    private readonly int modes;

    // B, by side and mode.
    private readonly DenseMatrix jumps;

    public FanMatrices(BatchDomain domain, MirrorBasis basis, MassCombination gamma, VertexFans fans)
    {
        (this.domain, this.fans, this.gamma, modes) = (domain, fans, gamma, basis.Modes);
        integrals = domain.Integrals(FieldKind.Electric);
        kronecker = new(domain, integrals, gamma);
        jumps = new(2 * modes, 2 * basis.Size);
        for (int mode = 0; mode < modes; mode++)
        {
            VectorMath.AddScaled(jumps.Row(mode)[..basis.Size], -1, basis.Trace(0, mode));
            basis.Trace(1, mode).CopyTo(jumps.Row(modes + mode)[basis.Size..]);
        }
    }

    /// <summary>S⁻¹ without the rows of natural walls, and how many rows are left out before it.</summary>
    public (DenseMatrix Inverse, int First) Invert(int fan, int rows)
    {
        var system = new DenseMatrix(rows * modes, rows * modes);
        for (int j = 0; j < fans[fan].Length; j++)
        {
            var (cell, corner) = Math.DivRem(fans[fan][j], 3);
            DenseMatrix onCorner = kronecker.Of(cell, corner)?.Whole() ?? gamma.OnCorner(integrals, cell, corner);
            DenseMatrix local = jumps * (jumps * onCorner).Transposed();
            for (int block = 0; block < 4; block++)
            {
                var (row, column) = Math.DivRem(block, 2);
                DenseMatrix part = local.Block(row * modes, modes, column * modes, modes);
                system.Add(1, part, (j + row) % rows * modes, (j + column) % rows * modes);
            }
        }

        int first = AddWall(system, fans.FirstWall(fan), fans[fan][0], 0) ? 0 : modes;
        int size = system.Rows - first - (AddWall(system, fans.LastWall(fan), fans[fan][^1], 1) ? 0 : modes);
        return (system.Block(first, size, first, size).InversePositiveDefinite(), first);
    }

    // The wall's share of the mass, Bᵀ W B, is the same as a row with W⁻¹ on the diagonal (Woodbury's identity).
    // Returns whether the half-edge has a row.
    private bool AddWall(DenseMatrix system, Wall wall, int corner, int side)
    {
        if (wall != Wall.Absorbing || gamma.Loss == 0 || !domain.Layout.Kinds[corner / 3].HasAny(CellKind.Absorbing))
        {
            return !wall.IsNatural;
        }

        DenseMatrix trace = jumps.Block(side * modes, modes, 0, jumps.Columns);
        DenseMatrix weight = trace * integrals.Absorption(corner / 3, corner % 3, side) * trace.Transposed();
        int first = side * (system.Rows - modes);
        system.Add(1 / gamma.Loss, weight.InversePositiveDefinite(), first, first);
        return true;
    }
}
