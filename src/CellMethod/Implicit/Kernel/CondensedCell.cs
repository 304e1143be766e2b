using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>
/// One cell's matrices in the system of the implicit cells at the time step τ, after the static condensation of its
/// scalar field f. The cell is implicit itself, or an explicit neighbour of such a cell.
/// Let Γ be the inverse mass of the vector field and M_μ the mass of f, where both masses include τ/2 times their
/// losses. Let Ĉ be the reference curl, and J the jumps across half-edges, which Lagrange multipliers remove. With
/// K = Ĉ Γ Ĉᵀ, B = J Γ Ĉᵀ and S = J Γ Jᵀ, an implicit cell has D = K + 4 M_μ / τ².
/// </summary>
/// <param name="Gamma">The blocks of Γ, one for each corner (the part of the cell at one vertex).</param>
/// <param name="Inverse">The matrix D⁻¹, or null for a neighbour.</param>
/// <param name="Response">The map from the multipliers to f: D⁻¹ Bᵀ, or τ² M_μ⁻¹ Bᵀ for a neighbour.</param>
/// <param name="Clique">The cell's share of the multipliers' system: S − B D⁻¹ Bᵀ, or S for a neighbour.</param>
internal sealed record CondensedCell(
    DenseMatrix[] Gamma, DenseMatrix? Inverse, DenseMatrix Response, DenseMatrix Clique)
{
    /// <summary>Computes the matrices of a cell, whichever MPI rank owns it.</summary>
    /// <param name="jumps">The matrix Jᵀ.</param>
    public static CondensedCell Of(BatchDomain domain, int cell, DenseMatrix jumps, double step)
    {
        IElement element = domain.Element;
        var gamma = new DenseMatrix[element.Shape.Corners];
        var wholeGamma = new DenseMatrix(element.Electric.Size, element.Electric.Size);
        for (int corner = 0; corner < gamma.Length; corner++)
        {
            int first = element.Electric.Support(corner).First;
            gamma[corner] = MassCombination.InverseWithLoss(step / 2)
                .OnCorner(domain.Integrals(FieldKind.Electric), cell, corner);
            wholeGamma.Add(1, gamma[corner], first, first);
        }

        // These are Γ Jᵀ, Bᵀ and S.
        DenseMatrix lifts = wholeGamma * jumps, coupling = element.Curl * lifts, clique = jumps.Transposed() * lifts;
        DenseMatrix mass = domain.Integrals(FieldKind.Magnetic).CellMatrix(cell, 1, step / 2);
        if (!domain.Layout.Kinds[cell].HasAny(CellKind.Implicit))
        {
            VectorMath.Scale(coupling.Values.AsSpan(), step * step);
            return new(gamma, null, mass.InversePositiveDefinite() * coupling, clique);
        }

        DenseMatrix shifted = element.Curl * (wholeGamma * element.Curl.Transposed());
        shifted.Add(4 / (step * step), mass);

        // With the Cholesky factorization D = L Lᵀ, these are L⁻¹ and L⁻¹ Bᵀ.
        DenseMatrix root = shifted.InverseCholeskyFactor(), half = root * coupling;
        clique.Add(-1, half.Transposed() * half);
        return new(gamma, root.Transposed() * root, root.Transposed() * half, clique);
    }
}
