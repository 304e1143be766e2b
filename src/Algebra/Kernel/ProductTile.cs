using System.Runtime.CompilerServices;
using static KiteVerify.Algebra.Kernel.PackMath;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Kernel;

/// <summary>C += Aᵀ B on four rows and one or three packs of C, which stay in registers meanwhile.</summary>
internal static class ProductTile
{
    public const int Rows = 4;
    public const int Packs = 3;

    /// <summary>All three have rows of one length, and A and B have <paramref name="depth"/> of them.</summary>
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

    /// <summary>With the real parts of A, or with its imaginary ones.</summary>
    private static void Add<T>(ref double c, ref double a, ref double b, nint stride, int depth, int packs, bool turn)
    {
        nint parts = Unsafe.SizeOf<T>() / sizeof(double), end = depth * stride;
        for (int row = 0; row < Rows; row++)
        {
            // The rows of C that come next.
            Prefetch(ref c, (Rows + row) * stride * sizeof(double));
            Prefetch(ref c, ((Rows + row) * stride + Pack.Count * 2) * sizeof(double));
        }

        Pack c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        Pack c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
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
