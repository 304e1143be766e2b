using System.Runtime.InteropServices;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// Asks Linux to back a large array with pages of 2 MiB. That spares a pass over the array most of its misses in the
/// processor's cache of page addresses (the TLB). A refusal changes nothing but speed.
/// </summary>
internal static partial class HugePages
{
    private const long PageBytes = 2 << 20;
    private const int AdviseHugePage = 14;

    /// <summary>Requests huge pages for all whole pages within a range of memory.</summary>
    public static void Request(nint start, long bytes)
    {
        long first = (start + PageBytes - 1) & -PageBytes, end = (start + bytes) & -PageBytes;
        if (OperatingSystem.IsLinux() && end > first)
        {
            _ = Advise((nint)first, (nuint)(end - first), AdviseHugePage);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
