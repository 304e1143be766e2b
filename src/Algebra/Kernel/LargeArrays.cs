using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace KiteVerify.Algebra.Kernel;

/// <summary>Memory for factors and Krylov vectors. Its contents are undefined.</summary>
internal static class LargeArrays
{
    private const long HugeBytes = 4 << 20;
    private const int SlabLength = 1 << 24;

    /// <summary>Less garbage than this is left to the runtime's own timing.</summary>
    private const long CollectedBytes = 50 << 20;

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

    /// <summary>Many small arrays, one after another, so that a sweep streams through them.</summary>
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

    /// <summary>Returns about so much garbage to the system now, before the next stage adds to the peak.</summary>
    public static void Reclaim(double bytes)
    {
        if (bytes >= CollectedBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
