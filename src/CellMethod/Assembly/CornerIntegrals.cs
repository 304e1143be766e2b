using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Integrates the mass M and the loss matrix D (conductivity and absorbing walls) of one field over single corners. A
/// corner is the part of a cell at one vertex, with the reference coordinates ξ, the Jacobian A = ∂x/∂ξ and J = det A.
/// A field is u = A⁻ᵀ e, with the covariant components e.
/// Most methods return the combination massShare × M + lossShare × D, in the working basis, in which fields are stored.
/// The assemblers, the stepping kernels and the eigensolver take their masses from here.
/// </summary>
internal sealed class CornerIntegrals(WaveSystem system, IElement element, FieldKind field)
{
    /// <summary>
    /// A stepper's set-up asks for each curved corner's mass about four times. Keeping up to this many bytes of them
    /// shortens a small job, and adds nothing that counts to a large one.
    /// </summary>
    private const long MostKeptBytes = 8 << 20;

    private readonly ConcurrentDictionary<(int Cell, int Corner), DenseMatrix> keptMasses = new();
    private readonly IReferenceSpace space = element.Space(field);
    private readonly DenseMatrix?[] grams = new DenseMatrix?[9 * element.Shape.Corners];
    private readonly Lazy<CornerRules> rules = new(() => new(system, element, field));
    private long keptBytes;

    public CornerRules Rules => rules.Value;

    /// <summary>
    /// Returns the weight G = J A⁻¹ ε A⁻ᵀ of the mass ∫ eᵀ G e dξ for a material tensor ε. For the scalar field in the
    /// plane, which points along z, that is J μ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Matrix3 Covariant(Matrix3 jacobian, Matrix3 tensor)
    {
        var (first, second, third) = jacobian.Adjugate();
        Point ofSecond = tensor * second, ofThird = tensor * third;
        double xy = first.Dot(ofSecond), xz = first.Dot(ofThird), yz = second.Dot(ofThird);
        return 1 / jacobian.Determinant * new Matrix3(
            new(first.Dot(tensor * first), xy, xz), new(xy, second.Dot(ofSecond), yz), new(xz, yz, third.Dot(ofThird)));
    }

    /// <summary>
    /// Tells whether a cell is uniform: straight and of a constant medium, so that one weight serves a whole corner.
    /// </summary>
    public bool IsUniform(int cell) => !system.Mesh.IsCurved(cell) && !system.Media[cell].Varies(field);

    /// <summary>
    /// Tells whether a cell has an absorbing wall that acts on this field. Such walls act on the electric field only.
    /// </summary>
    public bool Absorbs(int cell) =>
        field == FieldKind.Electric
            && system.Walls.AsSpan(cell * element.Shape.Corners, element.Shape.Corners).Contains(Wall.Absorbing);

    public bool Absorbs(int cell, int corner, int side) =>
        field == FieldKind.Electric
            && system.Walls[system.Mesh.EdgeOfSide(cell * element.Shape.Corners + corner, side)] == Wall.Absorbing;

    public bool IsLossy(int cell) => system.Media[cell].IsLossy(field) || Absorbs(cell);

    /// <summary>Returns the weight G of massShare × M + lossShare × D at one point, without the walls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix3 Weight(int cell, MappedPoint at, double massShare, double lossShare) =>
        Covariant(at.Jacobian, Tensor(system.Media[cell], at.Position, massShare, lossShare));

    /// <summary>Returns the constant weight G on a corner of a uniform cell.</summary>
    public Matrix3 Weight(int cell, int corner, double massShare, double lossShare) =>
        Weight(cell, new MappedPoint(default, system.Metric.CornerFrame(cell, corner)), massShare, lossShare);

    /// <summary>
    /// Writes the off-diagonal entry of the inverse weight G⁻¹ = Aᵀε⁻¹A / J for each of the three corners of a uniform
    /// triangle.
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

    /// <summary>
    /// Returns massShare × M + lossShare × D on one corner, for the functions that do not vanish there.
    /// </summary>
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

    /// <summary>Returns <see cref="Matrix"/> without the terms of absorbing walls.</summary>
    public DenseMatrix WithoutWalls(int cell, int corner, double massShare, double lossShare)
    {
        if (IsUniform(cell))
        {
            return FromGrams(corner, Weight(cell, corner, massShare, lossShare));
        }

        Medium medium = system.Media[cell];
        bool isMassAlone = massShare == 1 && (lossShare == 0 || !(medium.IsLossy(field) || medium.IsDispersive));
        return isMassAlone ? MassByQuadrature(cell, corner) : ByQuadrature(cell, corner, massShare, lossShare);
    }

    /// <summary>Returns the sum of <see cref="Matrix"/> over a cell's corners, for all functions of the cell.</summary>
    public DenseMatrix CellMatrix(int cell, double massShare, double lossShare)
    {
        var matrix = new DenseMatrix(space.Size, space.Size);
        for (int corner = 0; corner < element.Shape.Corners; corner++)
        {
            int first = space.Support(corner).First;
            matrix.Add(1, Matrix(cell, corner, massShare, lossShare), first, first);
        }

        return matrix;
    }

    /// <summary>
    /// Returns what conductivity, and the poles of a dispersive medium, add to the material in a trapezoidal step of
    /// length 2 × share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Loss(Medium medium, Point at, double massShare, double share) =>
        share == 0 ? 0 : share * medium.Loss(field).At(at) + massShare * medium.ImplicitMass(field, share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Matrix3 Tensor(Medium medium, Point at, double massShare, double lossShare) =>
        massShare * medium.Mass(field).At(at) + Matrix3.Isotropic(Loss(medium, at, massShare, lossShare));

    /// <summary>
    /// Integrates a constant weight, as a combination of the cached Gram matrices of pairs of components.
    /// </summary>
    private DenseMatrix FromGrams(int corner, Matrix3 weight)
    {
        int count = space.Support(corner).Count;
        var matrix = new DenseMatrix(count, count);
        for (int row = 0; row < space.Components; row++)
        {
            for (int column = 0; column < space.Components; column++)
            {
                DenseMatrix gram = grams[9 * corner + 3 * row + column] ??= space.Gram(corner, row, column);
                matrix.Add(weight[space.Axis(row), space.Axis(column)], gram);
            }
        }

        return matrix;
    }

    /// <summary>Returns a corner's mass as a matrix that the caller may change.</summary>
    private DenseMatrix MassByQuadrature(int cell, int corner)
    {
        if (!keptMasses.TryGetValue((cell, corner), out DenseMatrix? mass))
        {
            mass = ByQuadrature(cell, corner, massShare: 1, lossShare: 0);
            if (Interlocked.Add(ref keptBytes, sizeof(double) * mass.Values.Length) > MostKeptBytes)
            {
                return mass;
            }

            keptMasses[(cell, corner)] = mass;
        }

        var copy = new DenseMatrix(mass.Rows, mass.Columns);
        mass.Values.CopyTo(copy.Values, 0);
        return copy;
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
    /// Returns an absorbing wall's matrix ∫ Z (u·t)(v·t) ds on one side of a corner, with the tangent t and Z² = 1 / (μ
    /// tᵀε⁻¹t). With a = ∂x/∂ξ along the side, u·t = e / |a| and ds = |a| dξ.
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
