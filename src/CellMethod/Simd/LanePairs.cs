using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Gathers and scatters two SIMD vectors whose lanes (positions) lie scattered in memory, with the two numbers of each
/// lane side by side. The solvers at the mesh's vertices move the traces on the two sides of a corner in this way.
/// </summary>
/// <remarks>
/// <c>places</c> holds one offset from <c>origin</c> for each lane, in doubles: first those of the even lanes, then
/// those of the odd ones.
/// </remarks>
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

/// <summary>
/// The index arithmetic of <see cref="LanePairs{T}"/>, for code that knows the number of lanes only at run time.
/// </summary>
internal static class LanePairs
{
    /// <summary>
    /// Returns where the two numbers of a lane lie, counted in pairs, once two vectors are interleaved.
    /// </summary>
    public static int IndexOf(int lane, int lanes) => lane % 2 * lanes / 2 + lane / 2;
}
