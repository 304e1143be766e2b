using System.Runtime.CompilerServices;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>The mass and loss matrices of one field on single corners, in the working basis.</summary>
internal sealed class CornerIntegrals(WaveSystem system, IElement element, FieldKind field)
{
    private readonly IReferenceSpace space = element.Space(field);
    private readonly DenseMatrix?[] grams = new DenseMatrix?[9 * element.Shape.Corners];
    private readonly Lazy<CornerRules> rules = new(() => new(system, element, field));

    public CornerRules Rules => rules.Value;

    /// <summary>The weight G in ∫ eᵀ G e dξ: J A⁻¹ ε A⁻ᵀ. For a scalar in the plane that is J μ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Matrix3 Covariant(Matrix3 jacobian, Matrix3 tensor)
    {
        var (first, second, third) = jacobian.Adjugate();
        Point ofSecond = tensor * second, ofThird = tensor * third;
        double xy = first.Dot(ofSecond), xz = first.Dot(ofThird), yz = second.Dot(ofThird);
        return 1 / jacobian.Determinant * new Matrix3(
            new(first.Dot(tensor * first), xy, xz), new(xy, second.Dot(ofSecond), yz), new(xz, yz, third.Dot(ofThird)));
    }

    /// <summary>The cell is straight and its medium constant, so one weight serves a whole corner.</summary>
    public bool IsUniform(int cell) => !system.Mesh.IsCurved(cell) && !system.Media[cell].Varies(field);

    public bool Absorbs(int cell) =>
        field == FieldKind.Electric
            && system.Walls.AsSpan(cell * element.Shape.Corners, element.Shape.Corners).Contains(Wall.Absorbing);

    public bool Absorbs(int cell, int corner, int side) =>
        field == FieldKind.Electric
            && system.Walls[system.Mesh.EdgeOfSide(cell * element.Shape.Corners + corner, side)] == Wall.Absorbing;

    public bool IsLossy(int cell) => system.Media[cell].IsLossy(field) || Absorbs(cell);

    /// <summary>massShare × M + lossShare × D at one point, as a weight in dξ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix3 Weight(int cell, MappedPoint at, double massShare, double lossShare) =>
        Covariant(at.Jacobian, Tensor(system.Media[cell], at.Position, massShare, lossShare));

    /// <summary>The weight of a uniform cell's corner.</summary>
    public Matrix3 Weight(int cell, int corner, double massShare, double lossShare) =>
        Weight(cell, new MappedPoint(default, system.Metric.CornerFrame(cell, corner)), massShare, lossShare);

    /// <summary>
    /// The mixed entry of the vector weight's inverse, Aᵀε⁻¹A / J, on each corner of a uniform triangle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InverseMixedWeights(int cell, double massShare, double lossShare, Span<double> byCorner)
    {
        Mesh mesh = system.Metric;
        Point origin = mesh.Vertex(cell, 0), next = mesh.Vertex(cell, 1), previous = mesh.Vertex(cell, 2);
        Point toNext = next - origin, toPrevious = previous - origin, across = previous - next;
        Matrix3 inverse =
            (toNext.CrossZ(toPrevious) * Tensor(system.Media[cell], origin, massShare, lossShare)).Inverse();
        byCorner[0] = toNext.Dot(inverse * toPrevious);
        byCorner[1] = -toNext.Dot(inverse * across);
        byCorner[2] = toPrevious.Dot(inverse * across);
    }

    /// <summary>massShare × M + lossShare × D for the functions of the corner's support.</summary>
    public DenseMatrix Matrix(int cell, int corner, double massShare, double lossShare)
    {
        DenseMatrix matrix = WithoutWalls(cell, corner, massShare, lossShare);
        for (int side = 0; side < 2 && lossShare != 0; side++)
        {
            if (Absorbs(cell, corner, side))
            {
                matrix.Add(lossShare, Absorption(cell, corner, side));
            }
        }

        return matrix;
    }

    public DenseMatrix WithoutWalls(int cell, int corner, double massShare, double lossShare) =>
        IsUniform(cell)
            ? FromGrams(corner, Weight(cell, corner, massShare, lossShare))
            : ByQuadrature(cell, corner, massShare, lossShare);

    /// <summary><see cref="Matrix"/> for all functions of the cell.</summary>
    public DenseMatrix CellMatrix(int cell, double massShare, double lossShare)
    {
        var matrix = new DenseMatrix(space.Size, space.Size);
        for (int corner = 0; corner < element.Shape.Corners; corner++)
        {
            matrix.Add(1, Matrix(cell, corner, massShare, lossShare), space.Support(corner).First,
                space.Support(corner).First);
        }

        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Loss(Medium medium, Point at, double massShare, double share) =>
        share == 0 ? 0 : share * medium.Loss(field).At(at) + massShare * medium.ImplicitMass(field, share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Matrix3 Tensor(Medium medium, Point at, double massShare, double lossShare) =>
        massShare * medium.Mass(field).At(at) + Matrix3.Isotropic(Loss(medium, at, massShare, lossShare));

    private DenseMatrix FromGrams(int corner, Matrix3 weight)
    {
        int count = space.Support(corner).Count;
        var matrix = new DenseMatrix(count, count);
        for (int row = 0; row < space.Components; row++)
        {
            for (int column = 0; column < space.Components; column++)
            {
                matrix.Add(weight[space.Axis(row), space.Axis(column)],
                    grams[9 * corner + 3 * row + column] ??= space.Gram(corner, row, column));
            }
        }

        return matrix;
    }

    private DenseMatrix ByQuadrature(int cell, int corner, double massShare, double lossShare)
    {
        var (rule, table) = Rules.Interior;
        Matrix3 At(int q) =>
            rule.Weights[q] * Weight(cell, system.Map(new(cell, corner, rule.Points[q])), massShare, lossShare);
        if (space.Components == 1)
        {
            Span<double> weights = stackalloc double[rule.Count];
            for (int q = 0; q < rule.Count; q++)
            {
                weights[q] = At(q)[space.Axis(0), space.Axis(0)];
            }

            return table.Transposed(corner).WeightedGram(weights);
        }

        var weighted = new DenseMatrix(table[corner].Rows, table[corner].Columns);
        for (int q = 0; q < rule.Count; q++)
        {
            Matrix3 weight = At(q);
            for (int row = 0; row < space.Components; row++)
            {
                for (int column = 0; column < space.Components; column++)
                {
                    VectorMath.AddScaled(weighted.Row(q * space.Components + row),
                        weight[space.Axis(row), space.Axis(column)], table.Values(corner, q, column));
                }
            }
        }

        return table.Transposed(corner) * weighted;
    }

    /// <summary>
    /// ∫ Z (u·t)(v·t) ds with Z² = 1 / (μ tᵀε⁻¹t). With a = ∂x/∂ξ along the side, u·t = e / |a| and ds = |a| dξ.
    /// </summary>
    public DenseMatrix Absorption(int cell, int corner, int side)
    {
        var (rule, table) = Rules.Side(side);
        var traces = new DenseMatrix(rule.Count, table[corner].Columns);
        Medium medium = system.Media[cell];
        for (int q = 0; q < rule.Count; q++)
        {
            var (position, jacobian) = system.Map(new(cell, corner, rule.Points[q]));
            Point along = jacobian * CellShape.OnSide(side, 1);
            double impedancePerLength = 1 / Math.Sqrt(
                medium.Permeability.At(position).ZZ * along.Dot(medium.Permittivity.At(position).Inverse() * along));
            VectorMath.AddScaled(
                traces.Row(q), Math.Sqrt(rule.Weights[q] * impedancePerLength), table.Values(corner, q, side));
        }

        return traces.Transposed() * traces;
    }
}
