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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        if (tensors is null)
        {
            blocks.AddProduct(x, factor, y);
        }
        else
        {
            AddKroneckerProduct(x, factor, y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddKroneckerProduct(ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        Span<T> mixed = LaneMath<T>.Aligned(stackalloc T[x.Length + 1]);
        mixed.Clear();
        ReadOnlySpan<T> g = tensors!.Span;
        for (int first = 0, size = 2 * blocks.Size; first < x.Length; first += size, g = g[3..])
        {
            LaneMath<T>.AddTensorProduct(g[0], g[1], g[2], x.Slice(first, size), mixed.Slice(first, size));
        }

        blocks.AddProduct(mixed, factor, y, runs: 2);
    }
}
