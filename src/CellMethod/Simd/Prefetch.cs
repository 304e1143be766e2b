using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod;

/// <summary>Starts loads from memory early, so that they overlap arithmetic. An address past an array's end is harmless.</summary>
internal static unsafe class Prefetch<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    /// <summary>Up to six vectors; <paramref name="count"/> is a constant, so no test survives compilation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Vectors(T* start, int count)
    {
        Line(start, 0, count);
        Line(start, 1, count);
        Line(start, 2, count);
        Line(start, 3, count);
        Line(start, 4, count);
        Line(start, 5, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Line(T* start, int line, int count)
    {
        if (Sse.IsSupported && line * CacheLine < count * sizeof(T))
        {
            Sse.Prefetch1((byte*)start + line * CacheLine);
        }
    }
}
