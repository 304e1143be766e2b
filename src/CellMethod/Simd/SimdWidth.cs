using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod.Simd;

internal static class SimdWidth
{
    /// <summary>
    /// Doubles per vector. Chosen by instruction set, because the runtime calls 512-bit vectors unaccelerated on
    /// processors that lower their clock for them, although dense arithmetic like ours still gains there.
    /// </summary>
    public static int Widest => Avx512F.IsSupported ? 8 : Avx2.IsSupported ? 4 : 2;
}
