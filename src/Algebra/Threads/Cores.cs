using System.Runtime.InteropServices;

namespace KiteVerify.Algebra.Threads;

/// <summary>
/// Lets a worker thread move off the core of the thread that woke it. Linux often wakes a thread on its waker's core,
/// above all in a virtual machine. If neither sleeps, it then leaves both there for a tenth of a second while another
/// core idles.
/// </summary>
internal static partial class Cores
{
    private const int MaskBytes = 128;

    /// <summary>The core on which the calling thread runs, or −1 if that is unknown.</summary>
    public static int Current => OperatingSystem.IsLinux() ? GetCore() : -1;

    /// <summary>
    /// Moves the calling thread off a core, if it is there and may run elsewhere. Its affinity is then restored, so it
    /// is not bound to the new core.
    /// </summary>
    public static void Leave(int core)
    {
        Span<byte> allowed = stackalloc byte[MaskBytes], others = stackalloc byte[MaskBytes];
        if (core is >= 0 and < 8 * MaskBytes && core == Current && GetAffinity(0, MaskBytes, allowed) == 0)
        {
            allowed.CopyTo(others);
            others[core / 8] &= (byte)~(1 << (core % 8));
            if (SetAffinity(0, MaskBytes, others) == 0)
            {
                _ = SetAffinity(0, MaskBytes, allowed);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "sched_getcpu")]
    private static partial int GetCore();

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nuint bytes, Span<byte> mask);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nuint bytes, ReadOnlySpan<byte> mask);
}
