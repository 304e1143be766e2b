using System.Runtime.CompilerServices;
using static KiteVerify.Algebra.Kernel.PackMath;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// The innermost kernel of the matrix product C += Aᵀ B in dense elimination. It updates one "tile" of C, which stays
/// in registers meanwhile: four rows, each one or three "packs" (SIMD vectors) wide.
/// </summary>
internal static class ProductTile
{
    public const int Rows = 4;
    public const int Packs = 3;

    /// <summary>
    /// Updates the tile at the start of C. The rows of all three matrices lie <paramref name="stride"/> entries apart,
    /// and A and B have <paramref name="depth"/> rows.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Add<T>(Span<T> c, ReadOnlySpan<T> a, ReadOnlySpan<T> b, int stride, int depth, int packs)
        where T : unmanaged
    {
        int parts = Unsafe.SizeOf<T>() / sizeof(double), columns = packs * Pack.Count / parts;
        ref double target = ref Start<T>(c, (Rows - 1) * stride + columns);
        ref double left = ref Start(a, (depth - 1) * stride + Rows);
        ref double right = ref Start(b, (depth - 1) * stride + columns);
        for (int part = 0; part < parts; part++)
        {
            Add<T>(ref target, ref Unsafe.Add(ref left, part), ref right, stride * parts, depth, packs, part == 1);
        }
    }

    /// <summary>
    /// Adds the product with the real parts of A or, if <paramref name="turn"/> is set, i times the product with its
    /// imaginary parts. The local cRP sums row R and pack P of the tile.
    /// </summary>
    private static void Add<T>(ref double c, ref double a, ref double b, nint stride, int depth, int packs, bool turn)
    {
        nint parts = Unsafe.SizeOf<T>() / sizeof(double), end = depth * stride;
        for (int row = 0; row < Rows; row++)
        {
            // Prefetch the rows of C that the next tile updates.
            Prefetch(ref c, (Rows + row) * stride * sizeof(double));
            Prefetch(ref c, ((Rows + row) * stride + Pack.Count * 2) * sizeof(double));
        }

        Pack c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        Pack c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;

        // Only one of the two loops runs: the first for a tile of three packs, and the second for a tile of one.
        for (nint at = packs == Packs ? 0 : end; at < end; at += stride)
        {
            Pack b0 = Load(ref b, at), b1 = Load(ref b, at + Pack.Count), b2 = Load(ref b, at + 2 * Pack.Count);
            Pack x = Broadcast(ref a, at);
            c00 = Fused(x, b0, c00);
            c01 = Fused(x, b1, c01);
            c02 = Fused(x, b2, c02);
            x = Broadcast(ref a, at + parts);
            c10 = Fused(x, b0, c10);
            c11 = Fused(x, b1, c11);
            c12 = Fused(x, b2, c12);
            x = Broadcast(ref a, at + 2 * parts);
            c20 = Fused(x, b0, c20);
            c21 = Fused(x, b1, c21);
            c22 = Fused(x, b2, c22);
            x = Broadcast(ref a, at + 3 * parts);
            c30 = Fused(x, b0, c30);
            c31 = Fused(x, b1, c31);
            c32 = Fused(x, b2, c32);
        }

        for (nint at = packs == 1 ? 0 : end; at < end; at += stride)
        {
            Pack b0 = Load(ref b, at);
            c00 = Fused(Broadcast(ref a, at), b0, c00);
            c10 = Fused(Broadcast(ref a, at + parts), b0, c10);
            c20 = Fused(Broadcast(ref a, at + 2 * parts), b0, c20);
            c30 = Fused(Broadcast(ref a, at + 3 * parts), b0, c30);
        }

        Store<T>(ref c, stride, turn, c00, c10, c20, c30);
        if (packs == Packs)
        {
            Store<T>(ref Unsafe.Add(ref c, Pack.Count), stride, turn, c01, c11, c21, c31);
            Store<T>(ref Unsafe.Add(ref c, 2 * Pack.Count), stride, turn, c02, c12, c22, c32);
        }
    }

    [MethodImpl(Inline)]
    private static void Store<T>(ref double c, nint stride, bool turn, Pack r0, Pack r1, Pack r2, Pack r3)
    {
        if (typeof(T) != typeof(double) && turn)
        {
            (r0, r1, r2, r3) = (TimesI(r0), TimesI(r1), TimesI(r2), TimesI(r3));
        }

        AddTo(ref c, 0, r0);
        AddTo(ref c, stride, r1);
        AddTo(ref c, 2 * stride, r2);
        AddTo(ref c, 3 * stride, r3);
    }
}
