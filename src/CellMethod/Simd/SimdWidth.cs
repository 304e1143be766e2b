using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod.Simd;

/// <summary>Chooses how many doubles the time-stepping kernels hold in one SIMD vector: 2, 4 or 8.</summary>
internal static class SimdWidth
{
    /// <summary>
    /// The most doubles per vector on this processor. It is chosen by instruction set, because the runtime calls
    /// 512-bit vectors unaccelerated on processors that lower their clock for them, although dense arithmetic like ours
    /// still gains there.
    /// </summary>
    public static int Widest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Avx512F.IsSupported ? 8 : Avx2.IsSupported ? 4 : 2;
    }

    /// <summary>The widths for which this program has kernels.</summary>
    public static IEnumerable<int> Available => ((int[])[2, 4, 8]).Where(IsAvailable);

    /// <summary>
    /// Tells whether this build has kernels of the given width. The JIT compiles a kernel of any width on demand. In a
    /// native build the answer is a constant for each width, so the compiler leaves out the two thirds of the kernels
    /// that the build would never choose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAvailable(int lanes) => RuntimeFeature.IsDynamicCodeSupported || lanes == Widest;
}
