using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod;

/// <summary>Brings a range of memory into the second-level cache in even steps, so that the loads overlap the loops that take them.</summary>
internal unsafe struct FetchAhead(void* start, void* end, int steps)
{
    private readonly nint stride = (nint)((byte*)end - (byte*)start) / Math.Max(steps, 1) + 1;
    private byte* next = (byte*)start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(next);
        }

        next += stride;
    }
}
