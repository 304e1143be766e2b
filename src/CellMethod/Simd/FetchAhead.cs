using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Prefetches a range of memory into the cache in even steps. A kernel calls <see cref="Step"/> once in each turn of
/// its inner loop, so that the data for its next task arrives while it is still computing.
/// </summary>
/// <param name="start">The first address of the range.</param>
/// <param name="end">The address just past the range.</param>
/// <param name="steps">How many calls of <see cref="Step"/> will cover the range.</param>
internal unsafe struct FetchAhead(void* start, void* end, int steps)
{
    private readonly nint stride = (nint)((byte*)end - (byte*)start) / Math.Max(steps, 1) + 1;
    private byte* next = (byte*)start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        Prefetch<byte>.Line(next);
        next += stride;
    }
}
