using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The dimensions of <see cref="MirrorBasis"/> and <see cref="TriangleSectors"/> as constants for the compiler.
/// </summary>
internal static class Sizes<TOrder>
    where TOrder : struct, IConstant
{
    public static int Modes { [MethodImpl(AggressiveInlining)] get => TOrder.Value + 1; }

    public static int Members { [MethodImpl(AggressiveInlining)] get => (TOrder.Value + 1) * (TOrder.Value + 2) / 2; }

    /// <summary>The even members of the mirror basis, which are as many as the symmetric scalars.</summary>
    public static int Even { [MethodImpl(AggressiveInlining)] get => (TOrder.Value + 2) * (TOrder.Value + 2) / 4; }

    /// <summary>The antisymmetric scalars.</summary>
    public static int Odd { [MethodImpl(AggressiveInlining)] get => TOrder.Value < 1 ? 0 : (TOrder.Value - 1) * (TOrder.Value - 1) / 4; }

    public static int Pairs { [MethodImpl(AggressiveInlining)] get => TOrder.Value * (TOrder.Value + 1) / 2; }

    /// <summary>The symmetric and the antisymmetric scalars together.</summary>
    public static int Singles { [MethodImpl(AggressiveInlining)] get => TOrder.Value * (TOrder.Value + 1) / 2 + 1; }

    public static int Scalars { [MethodImpl(AggressiveInlining)] get => 3 * TOrder.Value * (TOrder.Value + 1) / 2 + 1; }

    public static int Vectors { [MethodImpl(AggressiveInlining)] get => 3 * (TOrder.Value + 1) * (TOrder.Value + 2); }
}
