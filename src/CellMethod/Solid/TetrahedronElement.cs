using System.Collections.Concurrent;

namespace KiteVerify.CellMethod.Solid;

/// <summary>
/// The cell method's element on tetrahedra (arXiv 2312.14716 and 2604.13921). A tetrahedron is cut into four hexahedral
/// corners, one at each vertex, on which both fields are tensor products of the polynomials of a
/// <see cref="RadauLine"/>.
/// On each corner the reference curl of the magnetic field f is (Ĉᵀ f)_i = Σ ε_ijk D_j f_k, with the Levi-Civita symbol
/// ε. D_j applies the line's derivative matrix D along axis j and its overlap matrix N along the other two.
/// </summary>
internal sealed class TetrahedronElement : IElement
{
    public const int HighestOrder = 6;

    private static readonly ConcurrentDictionary<int, TetrahedronElement> ByOrder = new();

    private readonly Lazy<DenseMatrix> curl;

    private TetrahedronElement(int order)
    {
        if (order is < 0 or 1 or > HighestOrder)
        {
            throw new InputException(order == 1
                ? "order 1 does not converge on tetrahedra: its nodes cannot integrate the corners' Jacobians, "
                    + $"which leaves an error near 1% on any mesh. Choose 0, or 2 to {HighestOrder}."
                : $"on tetrahedra the order must be 0, or 2 to {HighestOrder}, but is {order}.");
        }

        Line = new(order);
        Electric = new NodalSpace(Line, FieldKind.Electric);
        Magnetic = new NodalSpace(Line, FieldKind.Magnetic);
        curl = new(() => Template((NodalSpace)Electric));
    }

    public RadauLine Line { get; }

    public CellShape Shape => CellShape.Tetrahedron;

    public int Order => Line.Count - 1;

    public IReferenceSpace Magnetic { get; }

    public IReferenceSpace Electric { get; }

    /// <summary>
    /// The reference curl Ĉ as a dense matrix. It is large, so it is built only when asked for, as by assembled
    /// matrices.
    /// </summary>
    public DenseMatrix Curl => curl.Value;

    /// <summary>Returns the element of order 0, or 2 to <see cref="HighestOrder"/>, which is built only once.</summary>
    public static TetrahedronElement Of(int order) => ByOrder.GetOrAdd(order, key => new(key));

    public DenseMatrix? OpenWallCurl(int corner, int side) => null;

    private DenseMatrix Template(NodalSpace space)
    {
        var template = new DenseMatrix(space.Size, space.Size);
        for (int pair = 0; pair < space.NodeCount * space.NodeCount; pair++)
        {
            // Node e of the electric field meets node h of the magnetic field.
            var (e, h) = Math.DivRem(pair, space.NodeCount);
            double Factor(DenseMatrix matrix, int axis) => matrix[space.Index(e, axis), space.Index(h, axis)];
            for (int j = 0; j < 3; j++)
            {
                int k = (j + 1) % 3, i = (j + 2) % 3;
                double entry = Factor(Line.Derivative, j) * Factor(Line.Overlap, k) * Factor(Line.Overlap, i);
                for (int corner = 0; corner < 4; corner++)
                {
                    template[space.Function(corner, k, h), space.Function(corner, i, e)] = entry;
                    template[space.Function(corner, i, h), space.Function(corner, k, e)] = -entry;
                }
            }
        }

        return template;
    }
}
