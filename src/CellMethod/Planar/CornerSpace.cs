namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The field of the dual cells: independent on each corner, tied to its neighbours across the sides.
/// Working functions are ordered by corner, then component, then member of the mirror basis.
/// </summary>
internal sealed class CornerSpace : IReferenceSpace
{
    private readonly MirrorBasis basis;
    private readonly List<DofPlace> places = [];

    private CornerSpace(MirrorBasis basis, int components, List<ConformingFunction> functions)
    {
        this.basis = basis;
        Components = components;
        Size = basis.Shape.Corners * functions.Count;
        FromConforming = new(Size, Size);
        for (int corner = 0; corner < basis.Shape.Corners; corner++)
        {
            int interior = 0;
            foreach (var (entity, mode, component, coefficients) in functions)
            {
                for (int i = 0; i < basis.Size; i++)
                {
                    FromConforming[Support(corner).First + component * basis.Size + i, places.Count] = coefficients[i];
                }

                places.Add(new(entity, corner, entity == DofEntity.Corner ? interior++ : mode));
            }
        }
    }

    public int Size { get; }

    public int Components { get; }

    public bool IsOrthonormal => Components == 2;

    public IReadOnlyList<DofPlace> Places => places;

    public DenseMatrix FromConforming { get; }

    /// <summary>Tangentially continuous: component c is the tangential one on side c.</summary>
    public static CornerSpace OfVectors(MirrorBasis basis)
    {
        var functions = new List<ConformingFunction>();
        for (int side = 0; side < 2; side++)
        {
            for (int mode = 0; mode < basis.Modes; mode++)
            {
                functions.Add(new(side == 0 ? DofEntity.Side0 : DofEntity.Side1, mode, side, basis.Trace(side, mode)));
            }

            for (int mode = 0; mode < basis.Order; mode++)
            {
                functions.Add(
                    new(DofEntity.Corner, 0, side,
                        basis.Combine(mode, side == 0 ? -basis.Beta[mode] : basis.Beta[mode], basis.Alpha[mode])));
            }

            functions.AddRange(Bubbles(basis, side));
        }

        return new(basis, 2, functions);
    }

    /// <summary>
    /// Continuous: the functions of the sides are dual to a_k and b_k, and the last mode belongs to the vertex.
    /// </summary>
    public static CornerSpace OfScalars(MirrorBasis basis)
    {
        List<ConformingFunction> functions =
            [new(DofEntity.Vertex, 0, 0, basis.Trace(0, basis.Order)), .. Bubbles(basis, 0)];
        for (int mode = 0; mode < basis.Order; mode++)
        {
            functions.Add(
                new(DofEntity.Side0, mode, 0, basis.Combine(mode, 0.5 / basis.Alpha[mode], 0.5 / basis.Beta[mode])));
            functions.Add(
                new(DofEntity.Side1, mode, 0, basis.Combine(mode, 0.5 / basis.Alpha[mode], -0.5 / basis.Beta[mode])));
        }

        return new(basis, 1, functions);
    }

    public (int First, int Count) Support(int corner) => (corner * Components * basis.Size, Components * basis.Size);

    public void Evaluate(int corner, Point xi, Span<double> values)
    {
        basis.Evaluate(xi, values);
        if (Components == 2)
        {
            values.Slice(basis.Size, 2 * basis.Size).Clear();
            values[..basis.Size].CopyTo(values[(3 * basis.Size)..]);
        }
    }

    public DenseMatrix Gram(int corner, int rowComponent, int columnComponent)
    {
        var gram = new DenseMatrix(Components * basis.Size, Components * basis.Size);
        for (int i = 0; i < basis.Size; i++)
        {
            gram[rowComponent * basis.Size + i, columnComponent * basis.Size + i] = 1;
        }

        return gram;
    }

    private static IEnumerable<ConformingFunction> Bubbles(MirrorBasis basis, int component) =>
        basis.Bubbles.Select(bubble =>
        {
            double[] coefficients = new double[basis.Size];
            coefficients[bubble] = 1;
            return new ConformingFunction(DofEntity.Corner, 0, component, coefficients);
        });

    private sealed record ConformingFunction(DofEntity Entity, int Mode, int Component, double[] Coefficients);
}
