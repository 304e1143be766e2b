using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// The part of a scalar that is not one polynomial of degree p on the whole cell. It is O(h^(p+1)) of a resolved wave,
/// but a large share of the mesh's own standing modes, which a matched layer would otherwise amplify.
/// </summary>
internal static class RoughPart
{
    /// <summary>
    /// ∫ (rough part of φ_i)(rough part of φ_j) dξ, from the functions' values at the rule's points of every corner.
    /// </summary>
    public static DenseMatrix Matrix(CellShape shape, int order, Quadrature rule, DenseMatrix values)
    {
        Point[] points = [.. Enumerable.Range(0, values.Rows)
            .Select(q => shape.ToCell(q / rule.Count, rule.Points[q % rule.Count]) - shape.Centre)];
        double[] roots = [.. Enumerable.Range(0, values.Rows).Select(q => Math.Sqrt(rule.Weights[q % rule.Count]))];
        DenseMatrix rough = DenseMatrix.Create(values.Columns, values.Rows, (i, q) => roots[q] * values[q, i]);
        DenseMatrix polynomials = DenseMatrix.FromRows(values.Rows, Polynomials(order, points, roots));
        rough.Add(-1, rough * polynomials.Transposed() * polynomials);
        return rough * rough.Transposed();
    }

    // Orthonormal samples, degree by degree: each member is an earlier one times a coordinate.
    private static List<double[]> Polynomials(int order, Point[] points, double[] roots)
    {
        List<double[]> members = Orthonormal.Span([roots]);
        for (int degree = 1; degree <= order; degree++)
        {
            for (int power = 0; power <= degree; power++)
            {
                bool timesX = 2 * power <= degree;
                double[] member =
                    [.. members[^(timesX ? degree : degree + 1)].Select(
                        (value, q) => value * (timesX ? points[q].X : points[q].Y))];
                Orthonormal.Append(members, member);
            }
        }

        return members;
    }
}
