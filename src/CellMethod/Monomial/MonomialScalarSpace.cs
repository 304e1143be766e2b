namespace KiteVerify.CellMethod.Monomial;

/// <summary>
/// Scalars that are continuous inside a triangle: on each kite η₁^i η₂^j with η₁ = 1 − 2ξ₁ − ξ₂ and η₂ = 1 − ξ₁ − 2ξ₂,
/// which vanish on its two dual sides. The triangle has one constant, p functions per dual side, and the rest per kite.
/// </summary>
internal sealed class MonomialScalarSpace : IReferenceSpace
{
    private static readonly Polynomial Eta1 = new([new(1, 0, 0), new(-2, 1, 0), new(-1, 0, 1)]);
    private static readonly Polynomial Eta2 = new([new(1, 0, 0), new(-1, 1, 0), new(-2, 0, 1)]);

    private readonly List<(int I, int J)> powers;
    private readonly int[][] functions;
    private readonly DenseMatrix[] grams;

    public MonomialScalarSpace(int order, KiteMoments moments)
    {
        powers = MonomialElement.PowersUpTo(order);
        Size = 1 + 3 * order + 3 * order * (order - 1) / 2;
        Places = [.. Enumerable.Range(0, Size).Select(index => new DofPlace(DofEntity.Cell, 0, index))];
        FromConforming = DenseMatrix.Identity(Size);
        Monomials = [.. powers.Select(power => Eta1.Power(power.I) * Eta2.Power(power.J))];
        functions = NumberFunctions(order);
        var gram =
            DenseMatrix.Create(powers.Count, powers.Count, (a, b) => moments.OverKite(Monomials[a] * Monomials[b]));
        grams = [.. functions.Select(numbers => Spread(gram, numbers))];
    }

    public int Size { get; }

    public int Components => 1;

    public IReadOnlyList<DofPlace> Places { get; }

    public DenseMatrix FromConforming { get; }

    /// <summary>The shape functions of one kite.</summary>
    public IReadOnlyList<Polynomial> Monomials { get; }

    /// <summary>The triangle's function that equals a monomial on a kite.</summary>
    public int Function(int corner, int monomial) => functions[corner][monomial];

    public (int First, int Count) Support(int corner) => (0, Size);

    public void Evaluate(int corner, Point xi, Span<double> values)
    {
        values[..Size].Clear();
        for (int k = 0; k < powers.Count; k++)
        {
            values[functions[corner][k]] =
                Math.Pow(1 - 2 * xi.X - xi.Y, powers[k].I) * Math.Pow(1 - xi.X - 2 * xi.Y, powers[k].J);
        }
    }

    public DenseMatrix Gram(int corner, int rowComponent, int columnComponent) => grams[corner];

    // η₂^j of a kite continues as η₁^j of the next one.
    private int[][] NumberFunctions(int order)
    {
        int bulk = 1 + 3 * order;
        return [.. Enumerable.Range(0, 3).Select(corner => powers.Select(power => power switch
        {
            (0, 0) => 0,
            (0, int j) => corner * order + j,
            (int i, 0) => (corner + 2) % 3 * order + i,
            _ => bulk++,
        }).ToArray())];
    }

    private DenseMatrix Spread(DenseMatrix onKite, int[] numbers)
    {
        var onTriangle = new DenseMatrix(Size, Size);
        for (int a = 0; a < numbers.Length; a++)
        {
            for (int b = 0; b < numbers.Length; b++)
            {
                onTriangle[numbers[a], numbers[b]] = onKite[a, b];
            }
        }

        return onTriangle;
    }
}
