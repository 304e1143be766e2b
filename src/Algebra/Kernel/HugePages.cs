using System.Runtime.InteropServices;

namespace KiteVerify.Algebra.Kernel;

/// <summary>
/// Asks Linux for 2 MiB pages, which spare a sweep most of its TLB misses. A refusal changes nothing but speed.
/// </summary>
internal static partial class HugePages
{
    private const long PageBytes = 2 << 20;
    private const int AdviseHugePage = 14;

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
