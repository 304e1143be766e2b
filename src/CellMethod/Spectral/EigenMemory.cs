using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Filtered;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// Estimates the memory of an eigenproblem, and decides from it how many slices of the spectrum (intervals that are
/// searched separately) threads or MPI ranks can afford to search at once.
/// </summary>
internal static class EigenMemory
{
    /// <summary>The memory that a process may spend on searching slices side by side.</summary>
    private const double SpareBytes = 1e9;

    /// <summary>
    /// Returns the rough peak on each rank, in bytes. Weyl's law gives the number of eigenvalues in an interval.
    /// </summary>
    /// <param name="copies">Whether the backend keeps copies of its own; see <see cref="Backend.KeepsCopies"/>.</param>
    public static long EstimateBytes(
        IDiscretization discretization, EigenRequest request, int ranks = 1, bool copies = false)
    {
        if (!Eigensolver.ProvesCount(discretization))
        {
            return (long)Math.Min(1e18, FilteredCost.Bytes(discretization, request, ranks));
        }

        double unknowns = discretization.Unknowns(request.Form);
        double expected = request is EigenvaluesInInterval(var low, var high)
            ? Math.Max(0, high - Math.Max(0, low)) / SpectralScale.Of(discretization.System).Spacing
            : request.CountAsked ?? 0;
        double count = Math.Min(unknowns, expected);
        double search = SearchBytes(discretization, request.Form, count);
        search += copies ? CopiedBytes(discretization, Math.Min(count, SpectrumSlices.Uncut) * unknowns, ranks) : 0;
        if (count <= SpectrumSlices.Uncut)
        {
            return (long)Math.Min(1e18, search / ranks);
        }

        // On several ranks a mode is held twice: by the group that found it, and spread over all ranks.
        double modes = (discretization.System.HasPhases ? 16 : 8) * count * unknowns * (ranks > 1 ? 2.0 / ranks : 1);
        int slices = (int)Math.Ceiling(count / SpectrumSlices.Typical);
        double searches = ranks > 1
            ? search / GroupSize(search, ranks, slices)
            : search * Workers(search, Environment.ProcessorCount, slices);
        return (long)Math.Min(1e18, modes + searches);
    }

    /// <summary>
    /// Returns the bytes that one search or one slice of <c>count</c> eigenvalues takes on all of its ranks together.
    /// </summary>
    public static double SearchBytes(IDiscretization discretization, FieldKind form, double count)
    {
        IElement element = discretization.Element;
        Mesh mesh = discretization.System.Mesh;
        double cells = mesh.CellCount, unknowns = discretization.Unknowns(form);
        double size = CellMatrices.SizeOf(element), eliminated = CellMatrices.PrivateOf(element);
        double vectors = SearchMemory.WorkingVectors(count, unknowns);
        double factor = Multipliers.FactorEntries(mesh, element) + (eliminated > 0 ? 0 : cells * size * size / 2);

        // A solver holds each cell's dense factor, the cells' vectors in all SIMD lanes, and the sparse factor.
        double solver = cells * (eliminated * (size - eliminated / 2 + 2) + 8 * size) + factor;
        double entries = solver + vectors * unknowns;
        if (form == FieldKind.Electric)
        {
            entries += solver + 3 * cells * element.Magnetic.Size * element.Electric.Size;
        }

        double kept = Math.Min(CellMatrices.KeptBytes, 8 * cells * size * element.Electric.Size);
        return (discretization.System.HasPhases ? 16 : 8) * entries + kept + 32 * vectors * vectors;
    }

    /// <summary>
    /// Returns how many threads search a slice each. If the memory does not suffice for all that could, it returns 1,
    /// and the threads share one slice at a time.
    /// </summary>
    public static int Workers(double searchBytes, int threads, int slices)
    {
        int workers = Math.Min(threads, slices);
        return searchBytes * (workers - 1) <= SpareBytes ? workers : 1;
    }

    /// <summary>
    /// Returns the fewest ranks that can afford a slice together, such that the ranks form equal groups and no group is
    /// left without a slice.
    /// </summary>
    public static int GroupSize(double searchBytes, int ranks, int slices) => Enumerable.Range(1, ranks).First(
        size => size == ranks || (ranks % size == 0 && ranks / size <= slices && searchBytes / size <= SpareBytes));

    /// <summary>
    /// Returns the bytes of a backend's own copies: the modes once more, and on a single rank also the sparse system of
    /// the shared unknowns and a factor of twice the size.
    /// </summary>
    private static double CopiedBytes(IDiscretization discretization, double modes, int ranks)
    {
        var (element, mesh) = (discretization.Element, discretization.System.Mesh);
        double shared = CellMatrices.SizeOf(element) - CellMatrices.PrivateOf(element);
        double system =
            ranks > 1 ? 0 : Multipliers.FactorEntries(mesh, element) + 2.5 * mesh.CellCount * shared * shared;
        return discretization.System.HasPhases ? 16 * modes + 32 * system : 8 * (modes + system);
    }
}
