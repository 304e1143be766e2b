using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// The SIMD primitives of the dense kernels. A "pack" is a SIMD vector of doubles. Complex numbers lie in it as (Re,
/// Im) pairs.
/// </summary>
internal static class PackMath
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Multiplies each complex number of a pack by i.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> TimesI(Vector<double> pack) => Vector<double>.Count switch
    {
        2 => (Vector128.Shuffle(pack.AsVector128(), Vector128.Create(1, 0L))
            * Vector128.Create(-1, 1.0)).AsVector(),
        4 => (Vector256.Shuffle(pack.AsVector256(), Vector256.Create(1, 0, 3, 2L))
            * Vector256.Create(-1, 1, -1, 1.0)).AsVector(),
        _ => (Vector512.Shuffle(pack.AsVector512(), Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6L))
            * Vector512.Create(-1, 1, -1, 1, -1, 1, -1, 1.0)).AsVector(),
    };

    /// <summary>Returns sum + a b, by a fused multiply-add where the processor has one.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Fused(Vector<double> a, Vector<double> b, Vector<double> sum) =>
        Vector.MultiplyAddEstimate(a, b, sum);

    /// <summary>
    /// Returns a reference to the start of a span, after checking that it holds <paramref name="length"/> scalars.
    /// </summary>
    [MethodImpl(Inline)]
    public static ref double Start<T>(ReadOnlySpan<T> values, int length)
        where T : unmanaged => ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(values[..length]));

    /// <summary>
    /// Returns the given memory shortened by one pack, starting at an address where no pack straddles two cache lines.
    /// </summary>
    [MethodImpl(Inline)]
    public static unsafe Span<double> Aligned(Span<double> room) => room.Slice(
        (int)(-(nint)Unsafe.AsPointer(ref room[0]) / sizeof(double) & (Vector<double>.Count - 1)),
        room.Length - Vector<double>.Count);

    /// <summary>
    /// Starts to load into the cache what lies <paramref name="bytes"/> bytes from a place. An address outside the
    /// array is harmless.
    /// </summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch<T>(ref T place, nint bytes = 0)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)Unsafe.AsPointer(ref place) + bytes);
        }
    }

    [MethodImpl(Inline)]
    public static Vector<double> Load(ref double start, nint index) => Vector.LoadUnsafe(ref start, (nuint)index);

    [MethodImpl(Inline)]
    public static Vector<double> Broadcast(ref double start, nint index) => new(Unsafe.Add(ref start, index));

    [MethodImpl(Inline)]
    public static void AddTo(ref double start, nint index, Vector<double> pack) =>
        (Load(ref start, index) + pack).StoreUnsafe(ref start, (nuint)index);
}
