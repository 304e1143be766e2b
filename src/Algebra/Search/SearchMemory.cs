using System.Numerics;
using System.Runtime.CompilerServices;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// Estimates and limits the memory that the vectors of an eigenvalue search take. A search for many eigenvalues is cut
/// into "slices" of the spectrum, each with a Krylov basis of its own.
/// </summary>
internal static class SearchMemory
{
    /// <summary>
    /// Throws <see cref="InputException"/> if the vectors for <paramref name="count"/> eigenvalues alone would not fit
    /// in memory. For an interval, the count is known only once the search has begun.
    /// </summary>
    public static void RequireRoom<T>(MassProduct<T> mass, int count)
        where T : unmanaged, INumberBase<T>
    {
        double bytes =
            Unsafe.SizeOf<T>() * Vectors(count, mass.Range.Total) * mass.Range.Total / mass.Communicator.Size;
        if (bytes > 1e9 && bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new InputException(FormattableString.Invariant(
                $"{count} eigenvalues of this problem need about {bytes / 1e9:F0} GB, more than this machine has. ")
                + "Ask for fewer at a time.");
        }
    }

    /// <summary>
    /// Returns how many vectors of a given length a search for <paramref name="count"/> eigenvalues holds: those that
    /// are found, and those that one search or slice needs beside them.
    /// </summary>
    public static double Vectors(double count, double length) =>
        (count > SpectrumSlices.Uncut ? count : 0) + WorkingVectors(count, length);

    /// <summary>
    /// Returns how many vectors one search or slice works with: a Krylov basis with its next block, and a block in
    /// which the candidates are checked.
    /// </summary>
    public static double WorkingVectors(double count, double length) =>
        Lanczos.BasisSize(2 + (count > SpectrumSlices.Uncut ? SpectrumSlices.Most : count), length) + 10;

    /// <summary>Frees what a stage of the search has left, which is some dozens of vectors' worth.</summary>
    public static void Reclaim<T>(MassProduct<T> mass)
        where T : unmanaged, INumberBase<T> => LargeArrays.Reclaim(30.0 * Unsafe.SizeOf<T>() * mass.Range.Count);
}
