using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Batches;

/// <summary>The symmetric blocks of one batch whose cells are curved or hold a formula: whole, or as G ⊗ P.</summary>
[SkipLocalsInit]
internal sealed class DenseMatrices<T>
    where T : unmanaged, ILanes<T>
{
    private readonly SymmetricLanes<T> blocks;

    // (G₁₁, G₁₂, G₂₂) by block.
    private readonly PinnedArray<T>? tensors;

    /// <summary>By lane in use, then by block.</summary>
    public DenseMatrices(DenseMatrix[][] byLane)
    {
        blocks = new(byLane[0][0].Rows, byLane[0].Length);
        for (int lane = 0; lane < byLane.Length; lane++)
        {
            for (int block = 0; block < byLane[lane].Length; block++)
            {
                blocks.Write(block, lane, byLane[lane][block]);
            }
        }
    }

    public DenseMatrices(Kronecker[][] byLane)
        : this(Array.ConvertAll(byLane, lane => Array.ConvertAll(lane, block => block.Profile)))
    {
        tensors = new(3 * byLane[0].Length);
        for (int lane = 0; lane < byLane.Length; lane++)
        {
            for (int block = 0; block < byLane[lane].Length; block++)
            {
                Matrix3 tensor = byLane[lane][block].Tensor;
                LaneMath<T>.WriteLane([tensor.XX, tensor.XY, tensor.YY], tensors.Span[(3 * block)..], lane);
            }
        }
    }

    public long Bytes => blocks.Bytes + (tensors?.Bytes ?? 0);

    /// <summary>y += factor × A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        int m = blocks.Size;
        if (tensors is null)
        {
            for (int block = 0, first = 0; first < x.Length; block++, first += m)
            {
                blocks.AddProduct(block, x.Slice(first, m), factor, y.Slice(first, m));
            }

            return;
        }

        Span<T> scratch = LaneMath<T>.Aligned(stackalloc T[2 * m + 1]), z1 = scratch[..m], z2 = scratch.Slice(m, m);
        for (int block = 0, first = 0; first < x.Length; block++, first += 2 * m)
        {
            ReadOnlySpan<T> g = tensors.Span.Slice(3 * block, 3), x1 = x.Slice(first, m), x2 = x.Slice(first + m, m);
            T g11 = g[0], g12 = g[1], g22 = g[2];
            for (int i = 0; i < m; i++)
            {
                T a = x1[i], b = x2[i];
                z1[i] = T.MultiplyAdd(g12, b, g11 * a);
                z2[i] = T.MultiplyAdd(g22, b, g12 * a);
            }

            blocks.AddProduct(block, z1, factor, y.Slice(first, m));
            blocks.AddProduct(block, z2, factor, y.Slice(first + m, m));
        }
    }
}
