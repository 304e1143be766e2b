using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// An orthonormal basis of the polynomials of degree ≤ p on a reference corner (the part of a cell at one vertex), from
/// which <see cref="MirrorBasis"/> is built. Each member is even or odd under the mirror ξ₁ ↔ ξ₂ of the corner's
/// coordinates.
/// </summary>
/// <remarks>
/// As in Arnoldi's method, each member is an earlier one times a coordinate, orthogonalized twice by Gram–Schmidt on
/// the points of a quadrature rule. Replaying that recurrence evaluates the members stably at any point.
/// </remarks>
internal sealed class RecurrenceBasis
{
    private readonly Member[] members;
    private readonly double constant;

    public RecurrenceBasis(CellShape shape, int order)
    {
        Size = (order + 1) * (order + 2) / 2;
        members = new Member[Size];
        Quadrature rule = Quadrature.OnCorner(shape, order + 1);
        constant = 1 / Math.Sqrt(rule.Weights.Sum());
        members[0] = new(0, default, 0, false, [], 1);
        double[][] samples = new double[Size][];
        samples[0] = Array.ConvertAll(rule.Weights, weight => constant * Math.Sqrt(weight));

        // Member (degree, power) has the leading term (ξ₁ + ξ₂)^(degree − power) (ξ₁ − ξ₂)^power.
        // Multiplying by the coordinate with the larger exponent keeps the replay accurate to 1e-14 at p = 12.
        for (int degree = 1, index = 1; degree <= order; degree++)
        {
            for (int power = 0; power <= degree; power++, index++)
            {
                var (parent, slope, offset) = 2 * power <= degree
                    ? (index - degree, new Point(1, 1), -shape.Centre.X)
                    : (index - degree - 1, new Point(1, -1), 0);
                double[] sample =
                    [.. samples[parent].Select((value, q) => value * (slope.Dot(rule.Points[q]) + offset))];
                bool odd = power % 2 == 1;
                double[] removed = Orthogonalize(sample, samples.AsSpan(0, index), odd);
                members[index] = new(parent, slope, offset, odd, removed, VectorMath.Norm(sample));
                Orthonormal.Normalize(sample);
                samples[index] = sample;
            }
        }
    }

    public int Size { get; }

    public bool IsOdd(int index) => members[index].Odd;

    public void Evaluate(Point xi, Span<double> values)
    {
        values[0] = constant;
        for (int i = 1; i < Size; i++)
        {
            Member member = members[i];
            values[i] =
                (member.Factor(xi) * values[member.Parent] - VectorMath.Dot(member.Removed, values)) / member.Norm;
        }
    }

    /// <summary>
    /// Fills <c>slopes</c> with the derivatives along a direction, given the values at the same point.
    /// </summary>
    public void Differentiate(Point xi, Point direction, ReadOnlySpan<double> values, Span<double> slopes)
    {
        slopes[0] = 0;
        for (int i = 1; i < Size; i++)
        {
            Member member = members[i];
            double product = member.Slope.Dot(direction) * values[member.Parent]
                + member.Factor(xi) * slopes[member.Parent];
            slopes[i] = (product - VectorMath.Dot(member.Removed, slopes)) / member.Norm;
        }
    }

    /// <summary>
    /// Removes from <c>sample</c> its components along the earlier members of the same parity, and returns how much of
    /// each was removed.
    /// </summary>
    private double[] Orthogonalize(double[] sample, ReadOnlySpan<double[]> earlier, bool odd)
    {
        double[] removed = new double[earlier.Length];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < earlier.Length; i++)
            {
                double share = members[i].Odd == odd ? VectorMath.Dot(sample, earlier[i]) : 0;
                VectorMath.AddScaled(sample, -share, earlier[i]);
                removed[i] += share;
            }
        }

        return removed;
    }

    /// <summary>
    /// One step of the recurrence: the member is ((Slope·ξ + Offset) × parent − Σ Removed_i × member_i) / Norm.
    /// </summary>
    private sealed record Member(int Parent, Point Slope, double Offset, bool Odd, double[] Removed, double Norm)
    {
        public double Factor(Point xi) => Slope.Dot(xi) + Offset;
    }
}
