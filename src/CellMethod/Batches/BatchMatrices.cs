using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// The local mass matrices of one field for time stepping, or more generally any <see cref="MassCombination"/> A of its
/// mass and its losses. They are stored for every batch (a group of cells, one in each SIMD lane) in the cheapest form
/// that the batch allows. In the plane the electric field is a vector and the magnetic field a scalar.
/// </summary>
/// <remarks>
/// A is block diagonal. A block, here called a piece, belongs to one corner (the part of a cell at one vertex), or to
/// the whole cell if the basis functions span it. A uniform batch has straight cells of constant material, and keeps
/// only weights: a tensor (W₁₁, W₁₂, W₂₂) for each corner of the vector, or one number for the scalar. Of the vector's
/// inverse, which only triangles ask for, it keeps just the three W₁₂, from which a <see cref="TriangleMetric{T}"/>
/// derives the rest. A dense batch keeps a full matrix for each piece, and a batch on an absorbing wall a sparse one.
/// Tetrahedra are left to <see cref="NodalMatrices{T}"/>.
/// </remarks>
internal sealed class BatchMatrices<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FieldKind field;
    private readonly DenseMatrices<T>?[] dense;
    private readonly LaneMatrix<T>?[] onWalls;
    private readonly NodalMatrices<T>? nodal;
    private readonly int pieces;
    private readonly int pieceSize;

    // This is true for the vector's inverse, whose weights are the three W₁₂ alone.
    private readonly bool isMetric;

    /// <summary>
    /// Builds the matrices. A combination without mass is built only on the batches that have losses.
    /// </summary>
    public BatchMatrices(BatchDomain domain, FieldKind field, MassCombination combination)
        : this(
            domain, field, combination, domain.Integrals(field), combination.Mass != 0 ? null : CellKinds.Lossy(field))
    {
    }

    private BatchMatrices(
        BatchDomain domain, FieldKind field, MassCombination combination, CornerIntegrals integrals, CellKind? only)
    {
        this.field = field;
        IReferenceSpace space = domain.Element.Space(field);
        pieceSize = space.Support(0).Count;
        pieces = space.Size / pieceSize;
        isMetric = field == FieldKind.Electric && combination.Inverted;
        Weights = new(domain.Layout, isMetric ? pieces : field == FieldKind.Electric ? 3 * pieces : 1);
        dense = new DenseMatrices<T>?[domain.Layout.BatchCount];
        onWalls = new LaneMatrix<T>?[domain.Layout.BatchCount];
        if (space is NodalSpace nodes)
        {
            nodal = new(domain, nodes, combination, only);
            return;
        }

        var kronecker = new KroneckerCorners(domain, integrals, combination);
        domain.Team.ForEach(batch =>
        {
            CellKind kind = domain.Layout.Kind(batch);
            bool needed = only is null || kind.HasAny(only.Value);

            // In the inverse, an absorbing wall is left to the linear systems at the wall's vertices.
            bool withWall = field == FieldKind.Electric && kind.HasAny(CellKind.Absorbing)
                && combination is { Loss: not 0, Inverted: false };
            DenseMatrix[][] FullMatrices() =>
                Array.ConvertAll(domain.Layout.Cells(batch).ToArray(), cell => Pieces(cell, integrals, combination));
            if (needed && kind.HasAny(CellKinds.Dense(field)))
            {
                dense[batch] = KroneckerFactors(domain.Layout.Cells(batch).ToArray(), kronecker) is { } factors
                    ? new(factors)
                    : new(FullMatrices());
            }
            else if (needed && withWall)
            {
                onWalls[batch] = new(FullMatrices());
            }
            else if (needed)
            {
                FillWeights(batch, domain.Layout.Cells(batch), integrals, combination);
            }
        });
    }

    public long Bytes => Weights.Bytes + (nodal?.Bytes ?? 0) + dense.Sum(matrix => matrix?.Bytes ?? 0)
        + onWalls.Sum(matrix => matrix?.Bytes ?? 0);

    /// <summary>The weights of the uniform batches. They are zero on all others.</summary>
    public BatchField<T> Weights { get; }

    /// <summary>Returns the mass matrices of vacuum, on the batches whose media have Drude or Lorentz poles.</summary>
    public static BatchMatrices<T> UnitMass(BatchDomain domain, FieldKind field)
    {
        WaveSystem empty = domain.System with { Media = Array.ConvertAll(domain.System.Media, _ => Medium.Vacuum) };
        return new(
            domain, field, MassCombination.MassAlone, new(empty, domain.Element, field), CellKinds.Dispersive(field));
    }

    /// <summary>Computes y += factor × A x on one batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(int batch, ReadOnlySpan<T> x, double factor, Span<T> y)
    {
        T scale = T.Broadcast(factor);
        ReadOnlySpan<T> w = Weights[batch];
        if (nodal is not null)
        {
            nodal.AddProduct(batch, x, factor, y);
        }
        else if (dense[batch] is { } matrix)
        {
            matrix.AddProduct(x, scale, y);
        }
        else if (onWalls[batch] is { } sparse)
        {
            sparse.AddProduct(x, scale, y);
        }
        else if (field == FieldKind.Magnetic)
        {
            LaneMath<T>.AddScaled(y, scale * w[0], x);
        }
        else
        {
            for (int piece = 0, first = 0; piece < pieces; piece++, first += pieceSize)
            {
                T w12 = scale * w[isMetric ? piece : 3 * piece + 1];
                T w11 = isMetric ? w12 + scale * w[(piece + 1) % 3] : scale * w[3 * piece];
                T w22 = isMetric ? w12 + scale * w[(piece + 2) % 3] : scale * w[3 * piece + 2];
                LaneMath<T>.AddTensorProduct(w11, w12, w22, x.Slice(first, pieceSize), y.Slice(first, pieceSize));
            }
        }
    }

    /// <summary>Returns xᵀ A y for each cell of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Product(int batch, ReadOnlySpan<T> x, ReadOnlySpan<T> y) =>
        field == FieldKind.Magnetic && HasWeights(batch)
            ? Weights[batch][0] * LaneMath<T>.Dot(x, y)
            : ProductsWithBlend(batch, x, 0, y, 1).OfX;

    /// <summary>
    /// Returns xᵀ A z and yᵀ A z for each cell of a batch, where z = a x + b y. Forming z first keeps the digits where
    /// x and y nearly cancel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (T OfX, T OfY) ProductsWithBlend(int batch, ReadOnlySpan<T> x, double a, ReadOnlySpan<T> y, double b)
    {
        T ofX = T.Broadcast(a), ofY = T.Broadcast(b);
        if (field == FieldKind.Magnetic || isMetric || !HasWeights(batch))
        {
            return ProductsThroughImage(batch, x, ofX, y, ofY);
        }

        T x1Sum = default, x2Sum = default, y1Sum = default, y2Sum = default;
        ReadOnlySpan<T> w = Weights[batch];
        for (int piece = 0, m = pieceSize / 2, first = 0; piece < pieces; piece++, first += pieceSize)
        {
            T w11 = w[3 * piece], w12 = w[3 * piece + 1], w22 = w[3 * piece + 2];
            ReadOnlySpan<T> x1 = x.Slice(first, m), x2 = x.Slice(first + m, m), y1 = y.Slice(first, m),
                y2 = y.Slice(first + m, m);
            for (int i = 0; i < m; i++)
            {
                T z1 = T.MultiplyAdd(ofX, x1[i], ofY * y1[i]), z2 = T.MultiplyAdd(ofX, x2[i], ofY * y2[i]);
                T image1 = T.MultiplyAdd(w12, z2, w11 * z1), image2 = T.MultiplyAdd(w12, z1, w22 * z2);
                T.Accumulate(ref x1Sum, x1[i], image1);
                T.Accumulate(ref x2Sum, x2[i], image2);
                T.Accumulate(ref y1Sum, y1[i], image1);
                T.Accumulate(ref y2Sum, y2[i], image2);
            }
        }

        return (x1Sum + x2Sum, y1Sum + y2Sum);
    }

    private bool HasWeights(int batch) => nodal is null && dense[batch] is null && onWalls[batch] is null;

    /// <summary>
    /// Does the work of <see cref="ProductsWithBlend"/> for any form of storage, by computing the image A z.
    /// </summary>
    [SkipLocalsInit]
    private (T OfX, T OfY) ProductsThroughImage(int batch, ReadOnlySpan<T> x, T a, ReadOnlySpan<T> y, T b)
    {
        Span<T> scratch = LaneMath<T>.Aligned(stackalloc T[2 * x.Length + 1]);
        Span<T> blend = scratch[..x.Length], image = scratch[x.Length..];
        x.CopyTo(blend);
        LaneMath<T>.Combine(blend, a, b, y);
        image.Clear();
        AddProduct(batch, blend, 1, image);
        return (LaneMath<T>.Dot(x, image), LaneMath<T>.Dot(y, image));
    }

    private DenseMatrix[] Pieces(int cell, CornerIntegrals integrals, MassCombination combination) => pieces == 1
        ? [combination.Finish(integrals.CellMatrix(cell, combination.Mass, combination.Loss))]
        : [.. Enumerable.Range(0, pieces).Select(corner => combination.OnCorner(integrals, cell, corner))];

    /// <summary>
    /// Returns each corner's matrix as a Kronecker product, by lane and corner, or null unless all have that form.
    /// </summary>
    private Kronecker[][]? KroneckerFactors(int[] cells, KroneckerCorners kronecker)
    {
        Kronecker[][] byLane = Array.ConvertAll(cells, _ => new Kronecker[pieces]);
        for (int lane = 0; lane < cells.Length; lane++)
        {
            for (int piece = 0; piece < pieces; piece++)
            {
                if (field == FieldKind.Magnetic || kronecker.Of(cells[lane], piece) is not { } factors)
                {
                    return null;
                }

                byLane[lane][piece] = factors;
            }
        }

        return byLane;
    }

    private void FillWeights(int batch, ReadOnlySpan<int> cells, CornerIntegrals integrals, MassCombination combination)
    {
        Span<double> entries = stackalloc double[3 * pieces];
        for (int lane = 0; lane < cells.Length; lane++)
        {
            if (isMetric)
            {
                integrals.InverseMixedWeights(cells[lane], combination.Mass, combination.Loss, entries);
            }
            else
            {
                for (int piece = 0; piece < pieces; piece++)
                {
                    Matrix3 weight = combination.Weight(integrals, cells[lane], piece);
                    entries[3 * piece] = field == FieldKind.Electric ? weight.XX : weight.ZZ;
                    entries[3 * piece + 1] = weight.XY;
                    entries[3 * piece + 2] = weight.YY;
                }
            }

            LaneMath<T>.WriteLane(entries[..Weights.Size], Weights[batch], lane);
        }
    }
}
