using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// The body of a loop for <see cref="Unrolled"/>. It is implemented by a struct, so that it is inlined.
/// </summary>
internal interface ILoopBody
{
    void At(int index);
}

/// <summary>
/// Writes out a loop of a constant length, up to 16, as straight code with constant offsets. The kernels need this
/// because the compiler would not unroll such a loop itself.
/// </summary>
internal static class Unrolled
{
    /// <summary>Calls the body for each index from 0 to count − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void For<TBody>(int count, TBody body)
        where TBody : struct, ILoopBody
    {
        Four(0, count, body);
        Four(4, count, body);
        Four(8, count, body);
        Four(12, count, body);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Four<TBody>(int first, int count, TBody body)
        where TBody : struct, ILoopBody
    {
        if (first < count)
        {
            body.At(first);
        }

        if (first + 1 < count)
        {
            body.At(first + 1);
        }

        if (first + 2 < count)
        {
            body.At(first + 2);
        }

        if (first + 3 < count)
        {
            body.At(first + 3);
        }
    }
}
