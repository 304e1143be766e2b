using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// A <see cref="MassCombination"/> on every block. A uniform block keeps weights alone: (W₁₁, W₁₂, W₂₂) for each corner of
/// the vector, one number for the scalar. A dense block keeps a matrix for each corner, or for the cell if its functions span it.
/// </summary>
internal sealed unsafe class BlockMatrices<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FieldKind field;
    private readonly BlockField<T> weights;
    private readonly LaneMatrix<T>?[] dense;
    private readonly int pieces;
    private readonly int pieceSize;

    public BlockMatrices(BlockDomain domain, FieldKind field, MassCombination combination)
    {
        this.field = field;
        IReferenceSpace space = domain.Element.Space(field);
        pieceSize = space.Support(0).Count;
        pieces = space.Size / pieceSize;
        weights = new(domain.Layout, field == FieldKind.Vector ? 3 * pieces : 1);
        dense = new LaneMatrix<T>?[domain.Layout.BlockCount];
        domain.Team.ForEach(block =>
        {
            CellKind kind = domain.Layout.Kind(block);
            bool needed = combination.Mass != 0 || kind.HasAny(CellKinds.Lossy(field));
            if (needed && kind.HasAny(CellKinds.Dense(field)))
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
            int m = pieceSize / 2;
            for (T* w = weights[block], end = w + 3 * pieces; w < end; w += 3, x += m, y += m)
            {
                T w11 = scale * w[0], w12 = scale * w[1], w22 = scale * w[2];
                for (T* last = x + m; x < last; x++, y++)
                {
                    y[0] = T.MultiplyAdd(w12, x[m], T.MultiplyAdd(w11, x[0], y[0]));
                    y[m] = T.MultiplyAdd(w22, x[m], T.MultiplyAdd(w12, x[0], y[m]));
                }
            }
        }
    }

    /// <summary>xᵀ A y in each lane.</summary>
    [SkipLocalsInit]
    public T Product(int block, T* x, T* y)
    {
        int size = pieces * pieceSize;
        if (field == FieldKind.Scalar && dense[block] is null)
        {
            return *weights[block] * LaneMath<T>.Dot(x, y, size);
        }

        T* image = stackalloc T[size];
        LaneMath<T>.Clear(image, size);
        AddProduct(block, y, 1, image);
        return LaneMath<T>.Dot(x, image, size);
    }

    private DenseMatrix[] Pieces(int cell, CornerIntegrals integrals, MassCombination combination) => pieces == 1
        ? [combination.Finish(integrals.CellMatrix(cell, combination.Mass, combination.Loss))]
        : [.. Enumerable.Range(0, pieces).Select(corner => combination.OnCorner(integrals, cell, corner))];

    private void FillWeights(int block, ReadOnlySpan<int> cells, CornerIntegrals integrals, MassCombination combination)
    {
        for (int lane = 0; lane < cells.Length; lane++)
        {
            for (int piece = 0; piece < pieces; piece++)
            {
                Matrix2 weight = combination.Weight(integrals, cells[lane], piece);
                ReadOnlySpan<double> entries = [weight.XX, weight.XY, weight.YY];
                LaneMath<T>.WriteLane(entries[..(weights.Size / pieces)], weights[block] + 3 * piece, lane);
            }
        }
    }
}
