namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The reference space of the field that lives on the dual cells. A corner is the part of a cell at one vertex, and the
/// corners around a vertex form its dual cell. The field is an independent polynomial on each corner of a cell, and is
/// tied to the neighbouring cells across the corner's sides 0 and 1, the two half-edges at the vertex. The standard
/// element uses this space for its vector, and the swapped element for its scalar.
/// </summary>
/// <remarks>
/// Fields are stored in the working basis, which is ordered by corner, then by component, then by polynomial of the
/// <see cref="MirrorBasis"/>. The conforming basis spans the same functions, and says which of them neighbours share.
/// In it, a_k and b_k are the mirror basis' functions that measure mode k of the trace on side 0 and on side 1.
/// </remarks>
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

                bool isInterior = entity == DofEntity.Corner;
                places.Add(new(entity, corner, isInterior ? interior : mode));
                if (isInterior)
                {
                    interior++;
                }
            }
        }
    }

    public int Size { get; }

    public int Components { get; }

    public bool IsOrthonormal => Components == 2;

    public IReadOnlyList<DofPlace> Places => places;

    public DenseMatrix FromConforming { get; }

    /// <summary>
    /// Builds the space of tangentially continuous vectors. Component c is the tangential one on side c, so its trace
    /// there is shared, and the rest of it belongs to the corner alone.
    /// </summary>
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
    /// Builds the space of continuous scalars. The functions of the sides are the dual basis of a_k and b_k, and the
    /// last mode belongs to the vertex.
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
            // The values form the block matrix [φ 0; 0 φ], with a row for each component.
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

    /// <summary>Returns the functions that vanish on both sides, in one component.</summary>
    private static IEnumerable<ConformingFunction> Bubbles(MirrorBasis basis, int component) =>
        basis.Bubbles.Select(bubble =>
        {
            double[] coefficients = new double[basis.Size];
            coefficients[bubble] = 1;
            return new ConformingFunction(DofEntity.Corner, 0, component, coefficients);
        });

    /// <summary>
    /// A conforming function on one corner: what shares it, its mode there, its only nonzero component, and its
    /// coefficients in the mirror basis.
    /// </summary>
    private sealed record ConformingFunction(DofEntity Entity, int Mode, int Component, double[] Coefficients);
}
