using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Solves the continuity systems S λ = jump of a group of fans, one in each SIMD lane, with stored inverses S⁻¹. A fan
/// is the corners of the triangles around a vertex. The Lagrange multipliers λ remove the jumps of the vector field's
/// tangential trace between those corners. Where a cell is curved, its material varies or a wall absorbs, S couples the
/// polynomial modes of the traces, so the cheaper <see cref="FanSolver{T}"/> does not apply.
/// </summary>
/// <param name="rows">The number of half-edges of each fan.</param>
/// <param name="modes">The number of modes of a trace.</param>
/// <param name="corners">The place of each corner's traces, as <see cref="FanSolver{T}.Solve"/> takes them.</param>
[SkipLocalsInit]
internal sealed unsafe class DenseFans<T>(int rows, int modes, uint* corners)
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// S⁻¹, ordered by half-edge and then by mode. A half-edge on a natural wall, which leaves the tangential field
    /// free, has no equation, so its entries stay zero.
    /// </summary>
    public SymmetricLanes<T> Inverse { get; } = new(rows * modes);

    public static int ScratchSize(int rows, int modes) => 2 * rows * modes;

    /// <summary>
    /// Replaces the traces in <c>slots</c> by the multipliers, as <see cref="FanSolver{T}.Solve"/> does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(T* slots, T* scratch)
    {
        Inverse.FetchStart();
        nint stride = modes, size = rows * stride;
        uint* first = corners, last = first + (rows - 1) * T.Count;
        for (nint mode = 0; mode < stride; mode++)
        {
            double* traces = (double*)(slots + 2 * mode);
            LanePairs<T>.Read(traces, last, out _, out T before);
            T* jump = scratch + mode;
            for (uint* corner = first; corner <= last; corner += T.Count, jump += stride)
            {
                LanePairs<T>.Read(traces, corner, out T after, out T beforeNext);
                *jump = before - after;
                jump[size] = default;
                before = beforeNext;
            }
        }

        Inverse.AddProduct(new(scratch, (int)size), T.Broadcast(1), new(scratch + size, (int)size));
        for (nint mode = 0; mode < stride; mode++)
        {
            double* traces = (double*)(slots + 2 * mode);
            T* lambda = scratch + size + mode;
            T following = *lambda;
            lambda += size - stride;
            for (uint* corner = last; corner >= first; corner -= T.Count, lambda -= stride)
            {
                LanePairs<T>.Write(traces, corner, *lambda, following);
                following = *lambda;
            }
        }
    }
}
