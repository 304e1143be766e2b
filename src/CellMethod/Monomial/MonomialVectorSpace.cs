namespace KiteVerify.CellMethod.Monomial;

/// <summary>
/// The vector space of <see cref="MonomialElement"/>, which is tangentially continuous around a vertex. On each kite
/// (the third of a triangle at one vertex) its functions are (2ξ₁)^i (2ξ₂)^j 2∇ξ_l for l = 1 and 2.
/// Only those without a power of the other coordinate have a tangential trace on the side along ξ_l, and are shared
/// with the neighbour there. At order 0 an unknown is the field's integral along half an edge.
/// </summary>
internal sealed class MonomialVectorSpace : IReferenceSpace
{
    private readonly (int Component, int I, int J)[] functions;
    private readonly DenseMatrix[,] grams = new DenseMatrix[2, 2];

    public MonomialVectorSpace(int order, KiteMoments moments)
    {
        List<(int I, int J)> powers = MonomialElement.PowersUpTo(order);
        functions =
            [.. from component in Enumerable.Range(0, 2) from power in powers select (component, power.I, power.J)];
        Monomials = [.. functions.Select(f => (f.Component, new Polynomial([new(2L << (f.I + f.J), f.I, f.J)])))];
        Places = [.. Enumerable.Range(0, 3).SelectMany(PlacesOn)];
        FromConforming = DenseMatrix.Identity(Size);
        for (int row = 0; row < 2; row++)
        {
            for (int column = 0; column < 2; column++)
            {
                grams[row, column] = DenseMatrix.Create(functions.Length, functions.Length, (a, b) =>
                    functions[a].Component == row && functions[b].Component == column
                        ? moments.OverKite(Monomials[a].Value * Monomials[b].Value)
                        : 0);
            }
        }
    }

    public int Size => 3 * functions.Length;

    public int Components => 2;

    public IReadOnlyList<DofPlace> Places { get; }

    public DenseMatrix FromConforming { get; }

    /// <summary>The shape functions of one kite, each given by its only component that is not zero.</summary>
    public IReadOnlyList<(int Component, Polynomial Value)> Monomials { get; }

    public (int First, int Count) Support(int corner) => (corner * functions.Length, functions.Length);

    public void Evaluate(int corner, Point xi, Span<double> values)
    {
        values[..(2 * functions.Length)].Clear();
        for (int k = 0; k < functions.Length; k++)
        {
            var (component, i, j) = functions[k];
            values[component * functions.Length + k] = 2 * Math.Pow(2 * xi.X, i) * Math.Pow(2 * xi.Y, j);
        }
    }

    public DenseMatrix Gram(int corner, int rowComponent, int columnComponent) => grams[rowComponent, columnComponent];

    /// <summary>Says for each function of a kite whether it belongs to side 0, side 1 or the interior.</summary>
    private IEnumerable<DofPlace> PlacesOn(int corner)
    {
        int nextInterior = 0;
        foreach (var (component, i, j) in functions)
        {
            if (component == 0 && j == 0)
            {
                yield return new DofPlace(DofEntity.Side0, corner, i);
            }
            else if (component == 1 && i == 0)
            {
                yield return new DofPlace(DofEntity.Side1, corner, j);
            }
            else
            {
                yield return new DofPlace(DofEntity.Corner, corner, nextInterior);
                nextInterior++;
            }
        }
    }
}
