using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The dimensions of the standard triangle's spaces at the polynomial order p, which is given as a type so that the
/// compiler sees them as constants in the kernels. They repeat those of <see cref="MirrorBasis"/>, the polynomials on
/// one corner of a triangle, and of <see cref="TriangleSectors"/>, the scalar functions sorted by symmetry.
/// </summary>
internal static class Sizes<TOrder>
    where TOrder : struct, IConstant
{
    /// <summary>The number of coefficients of a trace on a half-edge.</summary>
    public static int Modes { [MethodImpl(AggressiveInlining)] get => TOrder.Value + 1; }

    /// <summary>The number of polynomials on one corner.</summary>
    public static int Members { [MethodImpl(AggressiveInlining)] get => (TOrder.Value + 1) * (TOrder.Value + 2) / 2; }

    /// <summary>The number of even members of the mirror basis, which is also that of the symmetric scalars.</summary>
    public static int Even { [MethodImpl(AggressiveInlining)] get => (TOrder.Value + 2) * (TOrder.Value + 2) / 4; }

    /// <summary>The number of antisymmetric scalars.</summary>
    public static int Odd
    {
        [MethodImpl(AggressiveInlining)]
        get => TOrder.Value < 1 ? 0 : (TOrder.Value - 1) * (TOrder.Value - 1) / 4;
    }

    /// <summary>The number of pairs of scalars that the triangle's rotations mix.</summary>
    public static int Pairs { [MethodImpl(AggressiveInlining)] get => TOrder.Value * (TOrder.Value + 1) / 2; }

    /// <summary>The number of symmetric and antisymmetric scalars together.</summary>
    public static int Singles { [MethodImpl(AggressiveInlining)] get => TOrder.Value * (TOrder.Value + 1) / 2 + 1; }

    /// <summary>The number of coefficients of the scalar field in a triangle.</summary>
    public static int Scalars { [MethodImpl(AggressiveInlining)] get => 3 * TOrder.Value * (TOrder.Value + 1) / 2 + 1; }

    /// <summary>
    /// The number of coefficients of the vector field in a triangle: two components on three corners.
    /// </summary>
    public static int Vectors { [MethodImpl(AggressiveInlining)] get => 3 * (TOrder.Value + 1) * (TOrder.Value + 2); }
}
