using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>A group of fans of equal size whose modes couple, one fan per lane, each with its S⁻¹.</summary>
[SkipLocalsInit]
internal sealed unsafe class DenseFans<T>(int rows, int modes, uint* corners)
    where T : unmanaged, ILanes<T>
{
    /// <summary>By half-edge, then mode. A natural wall has no row, so its entries stay zero.</summary>
    public SymmetricLanes<T> Inverse { get; } = new(rows * modes);

    public static int ScratchSize(int rows, int modes) => 2 * rows * modes;

    /// <summary>Replaces the traces in the slots by multipliers, as <see cref="FanSolver{T}.Solve"/> does.</summary>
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
