using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Builds and inverts the matrices S = Σ B Γ Bᵀ for <see cref="DenseFans{T}"/>. A fan is the corners of the triangles
/// around a vertex, and the sum runs over them. Γ is a corner's inverse mass of the vector field, and B takes its
/// coefficients to the polynomial modes of its tangential traces on its two half-edges. S is the matrix of the Lagrange
/// multipliers that make those traces continuous. It is needed in full where a cell is curved, its material varies or a
/// wall absorbs, since the modes then couple.
/// </summary>
internal sealed class FanMatrices
{
    private readonly BatchDomain domain;
    private readonly VertexFans fans;
    private readonly MassCombination gamma;
    private readonly CornerIntegrals integrals;
    private readonly KroneckerCorners kronecker;
    private readonly int modes;

    // This is B, with a row for each side and mode. Side 0 has a minus sign, so that neighbours add up to a jump.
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

    /// <summary>
    /// Returns S⁻¹ without the rows of natural walls, which leave the tangential field free, and the number of rows
    /// that are left out before it.
    /// </summary>
    /// <param name="rows">The number of the fan's half-edges.</param>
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

    /// <summary>
    /// Adds an absorbing wall at one end of a fan to S, and returns whether that half-edge has rows in S. By Woodbury's
    /// identity, the wall's share of the mass, Bᵀ W B, acts like a constraint with W⁻¹ added on the diagonal of S.
    /// </summary>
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
