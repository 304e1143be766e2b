using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>The dimensions of <see cref="MirrorBasis"/> and <see cref="TriangleSectors"/> as constants for the JIT.</summary>
internal static class Sizes<TOrder>
    where TOrder : struct, IOrder
{
    public static int Modes { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TOrder.Value + 1; }

    public static int Members { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => (TOrder.Value + 1) * (TOrder.Value + 2) / 2; }

    /// <summary>The even members of the mirror basis, which are as many as the symmetric scalars.</summary>
    public static int Even { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => (TOrder.Value + 2) * (TOrder.Value + 2) / 4; }

    /// <summary>The antisymmetric scalars.</summary>
    public static int Odd { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TOrder.Value < 1 ? 0 : (TOrder.Value - 1) * (TOrder.Value - 1) / 4; }

    public static int Pairs { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TOrder.Value * (TOrder.Value + 1) / 2; }

    /// <summary>The symmetric and the antisymmetric scalars together.</summary>
    public static int Singles { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TOrder.Value * (TOrder.Value + 1) / 2 + 1; }

    public static int Scalars { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => 3 * TOrder.Value * (TOrder.Value + 1) / 2 + 1; }

    /// <summary>The scalars for every three members, rounded up.</summary>
    public static int ScalarsPerThree { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => (3 * Scalars + Members - 1) / Members; }

    public static int Vectors { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => 3 * (TOrder.Value + 1) * (TOrder.Value + 2); }
}
