using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>G ⊗ P: a tensor between the vector's two components, and a matrix between the members of each.</summary>
internal sealed record Kronecker(Matrix3 Tensor, DenseMatrix Profile)
{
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
/// The vector's masses on corners where the weight is one tensor times a function s, as a scalar formula
/// on a straight cell is. Then the mass is G ⊗ P with P = ∫ s φ φᵀ, and its inverse is G⁻¹ ⊗ P⁻¹.
/// </summary>
internal sealed class KroneckerCorners(BatchDomain domain, CornerIntegrals integrals, MassCombination combination)
{
    private const double Rounding = 1e-14;

    // By member and point.
    private DenseMatrix? members;

    /// <summary>
    /// Null if the corner's matrix has no such form. A wall that is left to its fan has no part in it.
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

    // The weight at the first point where it is not zero, and the share of it at every point.
    private Matrix3? Separate(int cell, int corner, Point[] points, Span<double> shares)
    {
        Matrix3 tensor = default;
        for (int q = 0; q < points.Length; q++)
        {
            MappedPoint at = domain.System.Map(new(cell, corner, points[q]));
            Matrix3 weight = integrals.Weight(cell, at, combination.Mass, combination.Loss);
            tensor = tensor.XX == 0 ? new(weight.XX, weight.XY, weight.XY, weight.YY) : tensor;
            double share = shares[q] = weight.XX == 0 ? 0 : weight.XX / tensor.XX;
            if (Math.Abs(weight.YY - share * tensor.YY) > Rounding * weight.YY
                || Math.Abs(weight.XY - share * tensor.XY) > Rounding * Math.Sqrt(weight.XX * weight.YY))
            {
                return null;
            }
        }

        return tensor;
    }
}
