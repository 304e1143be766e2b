namespace KiteVerify.CellMethod.Monomial;

/// <summary>
/// The scalar space of <see cref="MonomialElement"/>, which is continuous inside a triangle. On each kite (the third of
/// the triangle at one vertex) its functions are η₁^i η₂^j, with η₁ = 1 − 2ξ₁ − ξ₂ and η₂ = 1 − ξ₁ − 2ξ₂. These two
/// vanish on the kite's dual sides, which run from the edges' midpoints to the centroid.
/// At the order p the triangle has one constant and p functions for each dual side. The rest belong to single kites.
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

    /// <summary>Returns the index of the triangle's function that equals a given monomial on a kite.</summary>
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

    /// <summary>
    /// Gives each kite's monomials their indices among the triangle's functions. Across a dual side, η₂^j of one kite
    /// continues as η₁^j of the next.
    /// </summary>
    private int[][] NumberFunctions(int order)
    {
        int nextInterior = 1 + 3 * order;
        int[][] numbers = new int[3][];
        for (int corner = 0; corner < 3; corner++)
        {
            numbers[corner] = new int[powers.Count];
            for (int k = 0; k < powers.Count; k++)
            {
                var (i, j) = powers[k];
                if (i == 0)
                {
                    numbers[corner][k] = j == 0 ? 0 : corner * order + j;
                }
                else if (j == 0)
                {
                    numbers[corner][k] = (corner + 2) % 3 * order + i;
                }
                else
                {
                    numbers[corner][k] = nextInterior;
                    nextInterior++;
                }
            }
        }

        return numbers;
    }

    /// <summary>Copies a matrix of one kite's monomials into a matrix of all the triangle's functions.</summary>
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
