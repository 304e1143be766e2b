using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Asks the processor to load memory into its cache early, so that the loads overlap a kernel's arithmetic. An address
/// past an array's end is harmless. On processors other than x86 nothing happens.
/// </summary>
internal static unsafe class Prefetch<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    /// <summary>
    /// Prefetches <c>count</c> elements without a loop. The count should be a constant, and at most 16 cache lines are
    /// fetched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Vectors(T* start, int count) =>
        Unrolled.For((count * sizeof(T) + CacheLine - 1) / CacheLine, new Lines((byte*)start));

    /// <summary>Prefetches any number of elements, two cache lines at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Range(T* start, int count)
    {
        for (byte* line = (byte*)start, end = (byte*)(start + count); line < end; line += 2 * CacheLine)
        {
            Unrolled.For(2, new Lines(line));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line(byte* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    private readonly struct Lines(byte* start) : ILoopBody
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At(int index) => Line(start + index * CacheLine);
    }
}
