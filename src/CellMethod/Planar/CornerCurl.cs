using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The integrals from which the planar elements build their curl matrix on the reference cell. They are taken on one
/// corner, the part of the cell at one vertex, whose sides 0 and 1 are the two half-edges that meet there. The scalar s
/// and each component of the vector e = (e₁, e₂) are expanded in the polynomials φ_i of a <see cref="MirrorBasis"/>.
/// </summary>
internal static class CornerCurl
{
    /// <summary>
    /// Returns ∫ s e·t along a side. The tangent t runs counter-clockwise, so e·t is e₁ on side 0 and −e₂ on side 1.
    /// The rows belong to s, and the columns to e₁ and then e₂.
    /// </summary>
    public static DenseMatrix Side(MirrorBasis basis, int side)
    {
        DenseMatrix trace = basis.Sample(Quadrature.OnSide(side, basis.Modes));
        var integrals = new DenseMatrix(basis.Size, 2 * basis.Size);
        integrals.Add(side == 0 ? 1 : -1, trace.Transposed() * trace, 0, side * basis.Size);
        return integrals;
    }

    /// <summary>Returns ∫ φ_i ∂φ_j over the corner, with the derivative along the given direction.</summary>
    public static DenseMatrix Derivative(MirrorBasis basis, Point direction)
    {
        Quadrature rule = Quadrature.OnCorner(basis.Shape, basis.Modes);
        return basis.Sample(rule).Transposed() * basis.Sample(rule, direction);
    }

    /// <summary>Returns the block-diagonal matrix that has the same block for every corner of a cell.</summary>
    public static DenseMatrix OnEveryCorner(CellShape shape, DenseMatrix block)
    {
        var all = new DenseMatrix(shape.Corners * block.Rows, shape.Corners * block.Columns);
        for (int corner = 0; corner < shape.Corners; corner++)
        {
            all.Add(1, block, corner * block.Rows, corner * block.Columns);
        }

        return all;
    }
}
