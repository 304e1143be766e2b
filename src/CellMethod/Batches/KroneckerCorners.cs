using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>The Kronecker product G ⊗ P, as the mass matrix of a planar vector field.</summary>
/// <param name="Tensor">G, which couples the two components of the vector.</param>
/// <param name="Profile">P, which couples the basis functions of one component.</param>
internal sealed record Kronecker(Matrix3 Tensor, DenseMatrix Profile)
{
    /// <summary>Returns the product as a full matrix.</summary>
    public DenseMatrix Whole()
    {
        int m = Profile.Rows;
        var whole = new DenseMatrix(2 * m, 2 * m);
        whole.Add(Tensor.XX, Profile);
        whole.Add(Tensor.XY, Profile, 0, m);
        whole.Add(Tensor.XY, Profile, m, 0);
        whole.Add(Tensor.YY, Profile, m, m);
        return whole;
    }
}

/// <summary>
/// Finds the mass matrix of the planar vector field on a corner (the part of a cell at one vertex) in factored form,
/// which takes a quarter of the memory. That is possible where the weight in the mass integral is one tensor G times a
/// scalar function s, as on a straight cell whose material is a scalar formula. With the basis functions φ of one
/// component, the mass is then G ⊗ P with P = ∫ s φ φᵀ, and its inverse is G⁻¹ ⊗ P⁻¹.
/// </summary>
internal sealed class KroneckerCorners(BatchDomain domain, CornerIntegrals integrals, MassCombination combination)
{
    private const double Rounding = 1e-14;

    // This holds √weight × φ, with a row for each basis function and a column for each quadrature point.
    private DenseMatrix? members;

    /// <summary>
    /// Returns the factors of a corner's matrix, or null if it has no such form. On a uniform cell they leave out an
    /// absorbing wall, which the linear system at the wall's vertex takes care of.
    /// </summary>
    public Kronecker? Of(int cell, int corner)
    {
        IReferenceSpace space = domain.Element.Electric;
        int m = space.Support(0).Count / 2;
        if (!space.IsOrthonormal || domain.System.Mesh.IsCurved(cell))
        {
            return null;
        }

        if (integrals.IsUniform(cell))
        {
            return new(combination.Weight(integrals, cell, corner), DenseMatrix.Identity(m));
        }

        var (rule, table) = integrals.Rules.Interior;
        Span<double> weights = stackalloc double[rule.Count];
        if (integrals.Absorbs(cell) || Separate(cell, corner, rule.Points, weights) is not { } tensor)
        {
            return null;
        }

        members ??= DenseMatrix.Create(m, rule.Count, (i, q) => Math.Sqrt(rule.Weights[q]) * table.Values(0, q)[i]);
        return new(combination.Inverted ? tensor.Inverse() : tensor, combination.Finish(members.WeightedGram(weights)));
    }

    /// <summary>
    /// Splits the weight into G and s. It returns G, the weight at the first point where that is not zero, and fills
    /// <c>shares</c> with s at every point. It returns null if the weights are not all multiples of G.
    /// </summary>
    private Matrix3? Separate(int cell, int corner, Point[] points, Span<double> shares)
    {
        Matrix3 tensor = default;
        for (int q = 0; q < points.Length; q++)
        {
            MappedPoint at = domain.System.Map(new(cell, corner, points[q]));
            Matrix3 weight = integrals.Weight(cell, at, combination.Mass, combination.Loss);
            if (tensor.XX == 0)
            {
                tensor = new(weight.XX, weight.XY, weight.XY, weight.YY);
            }

            double share = weight.XX == 0 ? 0 : weight.XX / tensor.XX;
            shares[q] = share;
            if (Math.Abs(weight.YY - share * tensor.YY) > Rounding * weight.YY
                || Math.Abs(weight.XY - share * tensor.XY) > Rounding * Math.Sqrt(weight.XX * weight.YY))
            {
                return null;
            }
        }

        return tensor;
    }
}
