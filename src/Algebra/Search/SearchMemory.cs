using System.Numerics;
using System.Runtime.CompilerServices;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>How much memory a search takes.</summary>
internal static class SearchMemory
{
    /// <summary>
    /// Refuses a count whose vectors alone would not fit. That of an interval is known only once the search has begun.
    /// </summary>
    public static void RequireRoom<T>(MassProduct<T> mass, int count)
        where T : unmanaged, INumberBase<T>
    {
        double bytes =
            Unsafe.SizeOf<T>() * Vectors(count, mass.Range.Total) * mass.Range.Total / mass.Communicator.Size;
        if (bytes > 1e9 && bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new InputException(FormattableString.Invariant(
                $"{count} eigenvalues of this problem need about {bytes / 1e9:F0} GB, more than this machine has. Ask for fewer at a time."));
        }
    }

    /// <summary>Those that are found, and what one search or slice needs beside them.</summary>
    public static double Vectors(double count, double length) =>
        (count > SpectrumSlices.Uncut ? count : 0) + WorkingVectors(count, length);

    /// <summary>A Krylov basis with its next block, and a block to check the candidates in.</summary>
    public static double WorkingVectors(double count, double length) =>
        Lanczos.BasisSize(2 + (count > SpectrumSlices.Uncut ? SpectrumSlices.Most : count), length) + 10;

    /// <summary>Frees what a stage of the search has left, which is some dozens of vectors' worth.</summary>
    public static void Reclaim<T>(MassProduct<T> mass)
        where T : unmanaged, INumberBase<T> => LargeArrays.Reclaim(30.0 * Unsafe.SizeOf<T>() * mass.Range.Count);
}
