using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The standard planar element of the cell method, on triangles or parallelograms. Its scalar s (the magnetic field) is
/// continuous inside each cell. Its vector e (the electric field) is tangentially continuous inside each dual cell, the
/// region around a vertex. Both are polynomials on each corner, the part of a cell at one vertex.
/// </summary>
/// <remarks>
/// The curl matrix on the reference cell is Ĉ(s, e) = ∫_sides s e·t + ∫_corner e · curl s, summed over the corners. The
/// sides are a corner's two half-edges, t is their tangent, and curl s = (∂₂ s, −∂₁ s).
/// </remarks>
internal sealed class StandardElement : IElement
{
    public StandardElement(CellShape shape, int order)
    {
        Basis = new(shape, order);
        Sectors = shape == CellShape.Triangle ? new(Basis) : null;
        CellSpace scalar = Sectors?.Space ?? CellSpace.Continuous(Basis, components: 1);
        Magnetic = scalar;
        Electric = CornerSpace.OfVectors(Basis);

        DenseMatrix corner = CornerCurl.Side(Basis, 0);
        corner.Add(1, CornerCurl.Side(Basis, 1));
        corner.Add(1, CornerCurl.Derivative(Basis, new(0, 1)).Transposed());
        corner.Add(-1, CornerCurl.Derivative(Basis, new(1, 0)).Transposed(), 0, Basis.Size);
        Curl = scalar.Expansion * CornerCurl.OnEveryCorner(shape, corner);
    }

    public MirrorBasis Basis { get; }

    /// <summary>The scalar functions sorted by the triangle's symmetries, or null for a parallelogram.</summary>
    public TriangleSectors? Sectors { get; }

    public CellShape Shape => Basis.Shape;

    public int Order => Basis.Order;

    public IReferenceSpace Magnetic { get; }

    public IReferenceSpace Electric { get; }

    public DenseMatrix Curl { get; }

    public DenseMatrix? OpenWallCurl(int corner, int side) => null;
}
