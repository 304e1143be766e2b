using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Moves two numbers for each lane from and to places of their own: those of the even lanes, then of the odd.
/// </summary>
internal static unsafe class LanePairs<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Read(double* origin, uint* places, out T first, out T second)
    {
        T even = T.LoadPairs(origin, places), odd = T.LoadPairs(origin, places + T.Count / 2);
        first = T.InterleaveEven(even, odd);
        second = T.InterleaveOdd(even, odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(double* origin, uint* places, T first, T second)
    {
        T.StorePairs(T.InterleaveEven(first, second), origin, places);
        T.StorePairs(T.InterleaveOdd(first, second), origin, places + T.Count / 2);
    }
}

internal static class LanePairs
{
    /// <summary>Where a lane's two numbers lie, counted in pairs, once two vectors are interleaved.</summary>
    public static int IndexOf(int lane, int lanes) => lane % 2 * lanes / 2 + lane / 2;
}
