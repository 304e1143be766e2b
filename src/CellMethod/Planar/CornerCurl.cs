using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The integrals that curl templates are made of, on one corner: scalar members by (component, member) of the vector.
/// </summary>
internal static class CornerCurl
{
    /// <summary>∫ s e·t along a side, with t counter-clockwise: e₁ on side 0 and −e₂ on side 1.</summary>
    public static DenseMatrix Side(MirrorBasis basis, int side)
    {
        DenseMatrix trace = basis.Sample(Quadrature.OnSide(side, basis.Modes));
        var integrals = new DenseMatrix(basis.Size, 2 * basis.Size);
        integrals.Add(side == 0 ? 1 : -1, trace.Transposed() * trace, 0, side * basis.Size);
        return integrals;
    }

    /// <summary>∫ φ_i ∂φ_j along a direction.</summary>
    public static DenseMatrix Derivative(MirrorBasis basis, Point direction)
    {
        Quadrature rule = Quadrature.OnCorner(basis.Shape, basis.Modes);
        return basis.Sample(rule).Transposed() * basis.Sample(rule, direction);
    }

    /// <summary>The same block for every corner, on the diagonal.</summary>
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
