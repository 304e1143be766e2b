namespace KiteVerify.CellMethod.Monomial;

/// <summary>
/// The triangle's element as Kapidani, Codecasa and Schöberl construct it, which <c>--basis monomial</c> selects. It
/// has monomials on each kite (the third of a triangle at one vertex) and integrals in closed form.
/// It spans the same spaces as the standard element and shares no basis code with it, so each is a check of the other.
/// Its masses lose about three digits of conditioning for every two orders.
/// </summary>
internal sealed class MonomialElement : IElement
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<int, MonomialElement> Cache = new();

    private readonly MonomialScalarSpace scalar;
    private readonly MonomialVectorSpace vector;

    private MonomialElement(int order)
    {
        var moments = new KiteMoments(2 * order);
        Order = order;
        scalar = new(order, moments);
        vector = new(order, moments);
        Curl = BuildCurl(moments);
    }

    public CellShape Shape => CellShape.Triangle;

    public int Order { get; }

    public IReferenceSpace Magnetic => scalar;

    public IReferenceSpace Electric => vector;

    public DenseMatrix Curl { get; }

    /// <summary>Returns the element of an order from 0 to 12, which is built only once.</summary>
    public static MonomialElement Of(int order) => Cache.GetOrAdd(order, key => new(key));

    /// <summary>Lists the exponents (i, j) with i + j ≤ order, by ascending degree.</summary>
    public static List<(int I, int J)> PowersUpTo(int order) =>
        [.. from degree in Enumerable.Range(0, order + 1)
            from j in Enumerable.Range(0, degree + 1)
            select (degree - j, j)];

    public DenseMatrix? OpenWallCurl(int corner, int side) => null;

    /// <summary>
    /// Builds the reference curl between a scalar function s and a vector function (e₁, e₂). It is the same on all
    /// three kites: Ĉ(s, e) = ∫_side0 s e₁ dξ₁ − ∫_side1 s e₂ dξ₂ + ∫_kite (e₁ ∂₂s − e₂ ∂₁s).
    /// </summary>
    private DenseMatrix BuildCurl(KiteMoments moments)
    {
        var curl = new DenseMatrix(scalar.Size, vector.Size);
        foreach (var (row, s) in scalar.Monomials.Index())
        {
            foreach (var (column, (component, e)) in vector.Monomials.Index())
            {
                double entry = moments.OverSide(component, s * e) + moments.OverKite(s.Derivative(1 - component) * e);
                for (int corner = 0; corner < 3; corner++)
                {
                    curl[scalar.Function(corner, row), vector.Support(corner).First + column] =
                        component == 0 ? entry : -entry;
                }
            }
        }

        return curl;
    }
}
