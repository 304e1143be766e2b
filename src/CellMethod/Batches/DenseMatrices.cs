using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// The symmetric blocks of a local mass matrix A, or of its inverse, for one batch of cells (one in each SIMD lane)
/// that are curved or whose material is a formula. <see cref="BatchMatrices{T}"/> keeps one for each such batch. A
/// block is stored whole, or as a <see cref="Kronecker"/> product G ⊗ P of a 2 × 2 tensor and a matrix of half the
/// size.
/// </summary>
[SkipLocalsInit]
internal sealed class DenseMatrices<T>
    where T : unmanaged, ILanes<T>
{
    private readonly SymmetricLanes<T> blocks;

    // This holds (G₁₁, G₁₂, G₂₂) for each block, and is null if the blocks are stored whole.
    private readonly PinnedArray<T>? tensors;

    /// <summary>Stores whole blocks, which are given for each lane in use, then by block.</summary>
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

    /// <summary>Stores the two factors of each block.</summary>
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

    /// <summary>Computes y += factor × A x.</summary>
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

    /// <summary>Mixes the two components of x by G, and then applies P to each of them.</summary>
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
