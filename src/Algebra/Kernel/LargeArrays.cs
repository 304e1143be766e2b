using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// Allocates the large arrays of factorizations and Krylov methods. They are not cleared, so their contents are
/// undefined at first.
/// </summary>
internal static class LargeArrays
{
    private const long HugeBytes = 4 << 20;
    private const int SlabLength = 1 << 24;

    /// <summary>Less garbage than this is left to the runtime's own timing.</summary>
    private const long CollectedBytes = 50 << 20;

    /// <summary>
    /// Returns a new array. One of 4 MiB or more is pinned, and huge memory pages are requested for it.
    /// </summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        T[] array = GC.AllocateUninitializedArray<T>(length, pinned: bytes >= HugeBytes);
        if (bytes >= HugeBytes)
        {
            HugePages.Request(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0), bytes);
        }

        return array;
    }

    /// <summary>
    /// Returns <paramref name="count"/> small arrays that lie one after another in a few large ones, so that a pass
    /// over them streams through memory.
    /// </summary>
    public static Memory<T>[] Carve<T>(int count, Func<int, int> length)
        where T : unmanaged
    {
        var parts = new Memory<T>[count];
        for (int first = 0, end = 0; first < count; first = end)
        {
            int total = 0;
            while (end < count && total < SlabLength)
            {
                total = checked(total + length(end++));
            }

            Memory<T> rest = Allocate<T>(total);
            for (int i = first; i < end; i++)
            {
                parts[i] = rest[..length(i)];
                rest = rest[length(i)..];
            }
        }

        return parts;
    }

    /// <summary>
    /// Collects garbage and returns its memory to the system now, before the next stage of a computation adds to the
    /// peak.
    /// </summary>
    /// <param name="bytes">An estimate of the garbage. If it is small, nothing is done.</param>
    public static void Reclaim(double bytes)
    {
        if (bytes >= CollectedBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
