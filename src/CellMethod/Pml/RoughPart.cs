using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// Measures the rough part of the scalar field, which the perfectly matched layer damps. The field is a separate
/// polynomial of degree p on each corner (the part of a cell at one vertex). Its rough part is what remains after the
/// L² projection onto single polynomials of degree p on the whole cell. For the cell size h that is O(h^(p+1)) of a
/// resolved wave, but it is a large share of the mesh's own standing modes, which the layer would otherwise amplify.
/// </summary>
internal static class RoughPart
{
    /// <summary>
    /// Returns the matrix ∫ (rough part of φ_i)(rough part of φ_j) dξ of the basis functions φ on the reference cell.
    /// </summary>
    /// <param name="rule">The quadrature rule of one corner.</param>
    /// <param name="values">The values of the φ, with a row for each of the rule's points on each corner.</param>
    public static DenseMatrix Matrix(CellShape shape, int order, Quadrature rule, DenseMatrix values)
    {
        Point[] points = [.. Enumerable.Range(0, values.Rows)
            .Select(q => shape.ToCell(q / rule.Count, rule.Points[q % rule.Count]) - shape.Centre)];
        double[] rootsOfWeights =
            [.. Enumerable.Range(0, values.Rows).Select(q => Math.Sqrt(rule.Weights[q % rule.Count]))];
        DenseMatrix rough =
            DenseMatrix.Create(values.Columns, values.Rows, (i, q) => rootsOfWeights[q] * values[q, i]);
        DenseMatrix polynomials = DenseMatrix.FromRows(values.Rows, Polynomials(order, points, rootsOfWeights));
        rough.Add(-1, rough * polynomials.Transposed() * polynomials);
        return rough * rough.Transposed();
    }

    /// <summary>
    /// Returns an orthonormal basis of the polynomials on the whole cell, as √weight × value at the points. It is built
    /// degree by degree, and each member starts as an earlier one times a coordinate.
    /// </summary>
    private static List<double[]> Polynomials(int order, Point[] points, double[] rootsOfWeights)
    {
        List<double[]> members = Orthonormal.Span([rootsOfWeights]);
        for (int degree = 1; degree <= order; degree++)
        {
            for (int power = 0; power <= degree; power++)
            {
                bool timesX = 2 * power <= degree;
                double[] parent = members[^(timesX ? degree : degree + 1)];
                double[] member = [.. parent.Select((value, q) => value * (timesX ? points[q].X : points[q].Y))];
                Orthonormal.Append(members, member);
            }
        }

        return members;
    }
}
