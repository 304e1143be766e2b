using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// A <see cref="MassCombination"/> on every block. A uniform block keeps weights alone: (W₁₁, W₁₂, W₂₂) for each corner of
/// the vector, one number for the scalar. Of the vector's inverse, which only triangles ask for, it keeps just the W₁₂ of a
/// <see cref="TriangleMetric{T}"/>. A dense block keeps a matrix for each corner, or for the cell if its functions span it.
/// </summary>
internal sealed unsafe class BlockMatrices<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FieldKind field;
    private readonly BlockField<T> weights;
    private readonly LaneMatrix<T>?[] dense;
    private readonly int pieces;
    private readonly int pieceSize;
    private readonly bool isMetric;

    public BlockMatrices(BlockDomain domain, FieldKind field, MassCombination combination)
    {
        this.field = field;
        IReferenceSpace space = domain.Element.Space(field);
        pieceSize = space.Support(0).Count;
        pieces = space.Size / pieceSize;
        isMetric = field == FieldKind.Vector && combination.Inverted;
        weights = new(domain.Layout, isMetric ? pieces : field == FieldKind.Vector ? 3 * pieces : 1);
        dense = new LaneMatrix<T>?[domain.Layout.BlockCount];
        domain.Team.ForEach(block =>
        {
            CellKind kind = domain.Layout.Kind(block);
            bool needed = combination.Mass != 0 || kind.HasAny(CellKinds.Lossy(field));

            // The inverse leaves an absorbing wall to its fan.
            bool withWall = field == FieldKind.Vector && kind.HasAny(CellKind.Absorbing) && combination is { Loss: not 0, Inverted: false };
            if (needed && (withWall || kind.HasAny(CellKinds.Dense(field))))
            {
                dense[block] = new(Array.ConvertAll(domain.Layout.Cells(block).ToArray(), cell => Pieces(cell, domain.Integrals(field), combination)));
            }
            else if (needed)
            {
                FillWeights(block, domain.Layout.Cells(block), domain.Integrals(field), combination);
            }
        });
    }

    public long Bytes => weights.Bytes + dense.Sum(matrix => matrix?.Bytes ?? 0);

    public T* Weights(int block) => weights[block];

    /// <summary>y += factor × A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(int block, T* x, double factor, T* y)
    {
        T scale = T.Broadcast(factor);
        if (dense[block] is { } matrix)
        {
            matrix.AddProduct(x, scale, y);
        }
        else if (field == FieldKind.Scalar)
        {
            LaneMath<T>.AddScaled(y, scale * *weights[block], x, pieceSize);
        }
        else
        {
            nint m = pieceSize / 2;
            T* w = weights[block];
            for (int piece = 0; piece < pieces; piece++, x += m, y += m)
            {
                T w12 = scale * w[isMetric ? piece : 3 * piece + 1];
                T w11 = isMetric ? w12 + scale * w[(piece + 1) % 3] : scale * w[3 * piece];
                T w22 = isMetric ? w12 + scale * w[(piece + 2) % 3] : scale * w[3 * piece + 2];
                for (T* last = x + m; x < last; x++, y++)
                {
                    T x1 = x[0], x2 = x[m];
                    y[0] = T.MultiplyAdd(w12, x2, T.MultiplyAdd(w11, x1, y[0]));
                    y[m] = T.MultiplyAdd(w22, x2, T.MultiplyAdd(w12, x1, y[m]));
                }
            }
        }
    }

    /// <summary>xᵀ A y in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Product(int block, T* x, T* y) => field == FieldKind.Scalar && dense[block] is null
        ? *weights[block] * LaneMath<T>.Dot(x, y, pieceSize)
        : ProductsWithBlend(block, x, 0, y, 1).OfX;

    /// <summary>xᵀ A z and yᵀ A z in each lane, for z = a x + b y. Blending first keeps the digits where x and y nearly cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (T OfX, T OfY) ProductsWithBlend(int block, T* x, double a, T* y, double b)
    {
        T ofX = T.Broadcast(a), ofY = T.Broadcast(b);
        if (field == FieldKind.Scalar || isMetric || dense[block] is not null)
        {
            return ProductsThroughImage(block, x, ofX, y, ofY);
        }

        T x1Sum = default, x2Sum = default, y1Sum = default, y2Sum = default;
        nint m = pieceSize / 2;
        for (T* w = weights[block], end = w + 3 * pieces; w < end; w += 3, x += m, y += m)
        {
            T w11 = w[0], w12 = w[1], w22 = w[2];
            for (T* last = x + m; x < last; x++, y++)
            {
                T x1 = x[0], x2 = x[m], y1 = y[0], y2 = y[m], z1 = T.MultiplyAdd(ofX, x1, ofY * y1), z2 = T.MultiplyAdd(ofX, x2, ofY * y2);
                T image1 = T.MultiplyAdd(w12, z2, w11 * z1), image2 = T.MultiplyAdd(w12, z1, w22 * z2);
                T.Accumulate(ref x1Sum, x1, image1);
                T.Accumulate(ref x2Sum, x2, image2);
                T.Accumulate(ref y1Sum, y1, image1);
                T.Accumulate(ref y2Sum, y2, image2);
            }
        }

        return (x1Sum + x2Sum, y1Sum + y2Sum);
    }

    [SkipLocalsInit]
    private (T OfX, T OfY) ProductsThroughImage(int block, T* x, T a, T* y, T b)
    {
        int size = pieces * pieceSize;
        byte* memory = stackalloc byte[(2 * size + 1) * sizeof(T)];
        T* blend = LaneMath<T>.Align(memory), image = blend + size;
        LaneMath<T>.Copy(x, blend, size);
        LaneMath<T>.Combine(blend, a, b, y, size);
        LaneMath<T>.Clear(image, size);
        AddProduct(block, blend, 1, image);
        return (LaneMath<T>.Dot(x, image, size), LaneMath<T>.Dot(y, image, size));
    }

    private DenseMatrix[] Pieces(int cell, CornerIntegrals integrals, MassCombination combination) => pieces == 1
        ? [combination.Finish(integrals.CellMatrix(cell, combination.Mass, combination.Loss))]
        : [.. Enumerable.Range(0, pieces).Select(corner => combination.OnCorner(integrals, cell, corner))];

    private void FillWeights(int block, ReadOnlySpan<int> cells, CornerIntegrals integrals, MassCombination combination)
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
                    Matrix2 weight = combination.Weight(integrals, cells[lane], piece);
                    (entries[3 * piece], entries[3 * piece + 1], entries[3 * piece + 2]) = (weight.XX, weight.XY, weight.YY);
                }
            }

            LaneMath<T>.WriteLane(entries[..weights.Size], weights[block], lane);
        }
    }
}
