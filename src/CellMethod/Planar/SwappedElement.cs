using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The variant of <see cref="StandardElement"/> with the two spaces exchanged. Its vector e (the electric field) is
/// tangentially continuous inside each cell, and its scalar s (the magnetic field) is continuous inside each dual cell,
/// the region around a vertex. Both are polynomials on each corner, the part of a cell at one vertex.
/// </summary>
/// <remarks>
/// The curl matrix on the reference cell is Ĉ(s, e) = ∫_corner s curl e − ∫_sides s e·t, summed over the corners. The
/// sides are a corner's two half-edges, and t is their tangent. Integration by parts turns this into ∫_corner e · curl
/// s plus the line integrals on the corner's two edges inside the cell.
/// </remarks>
internal sealed class SwappedElement : IElement
{
    private readonly MirrorBasis basis;
    private readonly CellSpace vector;
    private readonly DenseMatrix[] sides;

    public SwappedElement(CellShape shape, int order)
    {
        basis = new(shape, order);
        Magnetic = CornerSpace.OfScalars(basis);
        vector = CellSpace.Continuous(basis, components: 2);
        sides = [CornerCurl.Side(basis, 0), CornerCurl.Side(basis, 1)];

        var corner = new DenseMatrix(basis.Size, 2 * basis.Size);
        corner.Add(-1, sides[0]);
        corner.Add(-1, sides[1]);
        corner.Add(-1, CornerCurl.Derivative(basis, new(0, 1)));
        corner.Add(1, CornerCurl.Derivative(basis, new(1, 0)), 0, basis.Size);
        Curl = CornerCurl.OnEveryCorner(shape, corner) * vector.Expansion.Transposed();
    }

    public CellShape Shape => basis.Shape;

    public int Order => basis.Order;

    public IReferenceSpace Magnetic { get; }

    public IReferenceSpace Electric => vector;

    public DenseMatrix Curl { get; }

    /// <summary>
    /// Returns what a side on a driven or absorbing wall adds to <see cref="Curl"/>. That matrix alone imposes e·t = 0
    /// on a wall. Adding the side's integral back imposes the value of the scalar instead.
    /// </summary>
    public DenseMatrix OpenWallCurl(int corner, int side)
    {
        var broken = new DenseMatrix(Magnetic.Size, vector.Expansion.Columns);
        broken.Add(1, sides[side], corner * basis.Size, corner * 2 * basis.Size);
        return broken * vector.Expansion.Transposed();
    }
}
