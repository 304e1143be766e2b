using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Filtered;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>How much memory an eigenproblem takes.</summary>
internal static class EigenMemory
{
    /// <summary>What a process may spend on searching slices side by side.</summary>
    private const double SpareBytes = 1e9;

    /// <summary>The peak on each of the ranks, roughly. An interval is taken to hold what Weyl's law says.</summary>
    /// <param name="copies">As <see cref="Backend.KeepsCopies"/>.</param>
    public static long EstimateBytes(
        IDiscretization discretization, EigenRequest request, int ranks = 1, bool copies = false)
    {
        if (!Eigensolver.ProvesCount(discretization))
        {
            return (long)Math.Min(1e18, FilteredCost.Bytes(discretization, request, ranks));
        }

        double unknowns = discretization.Unknowns(request.Form);
        double count = Math.Min(unknowns, request is EigenvaluesInInterval(var low, var high)
            ? Math.Max(0, high - Math.Max(0, low)) / SpectralScale.Of(discretization.System).Spacing
            : request.CountAsked ?? 0);
        double search = SearchBytes(discretization, request.Form, count);
        search += copies ? CopiedBytes(discretization, Math.Min(count, SpectrumSlices.Uncut) * unknowns, ranks) : 0;
        if (count <= SpectrumSlices.Uncut)
        {
            return (long)Math.Min(1e18, search / ranks);
        }

        // On ranks a mode is held twice: as its group found it, and as all ranks keep it.
        double modes = (discretization.System.HasPhases ? 16 : 8) * count * unknowns * (ranks > 1 ? 2.0 / ranks : 1);
        int slices = (int)Math.Ceiling(count / SpectrumSlices.Typical);
        return (long)Math.Min(1e18, modes + (ranks > 1
            ? search / GroupSize(search, ranks, slices)
            : search * Workers(search, Environment.ProcessorCount, slices)));
    }

    /// <summary>One search or one slice of so many eigenvalues, on all of its ranks together.</summary>
    public static double SearchBytes(IDiscretization discretization, FieldKind form, double count)
    {
        IElement element = discretization.Element;
        Mesh mesh = discretization.System.Mesh;
        double cells = mesh.CellCount, unknowns = discretization.Unknowns(form);
        double size = CellMatrices.SizeOf(element), eliminated = CellMatrices.PrivateOf(element);
        double vectors = SearchMemory.WorkingVectors(count, unknowns);
        double factor = Multipliers.FactorEntries(mesh, element) + (eliminated > 0 ? 0 : cells * size * size / 2);

        // The cells' fronts, and their vectors in the lanes of a solve.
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
    /// How many threads search a slice each. If not all that could can afford it, they share one instead.
    /// </summary>
    public static int Workers(double searchBytes, int threads, int slices) =>
        Math.Min(threads, slices) is var workers && searchBytes * (workers - 1) <= SpareBytes ? workers : 1;

    /// <summary>The fewest ranks that can afford a slice together, and leave no such group without one.</summary>
    public static int GroupSize(double searchBytes, int ranks, int slices) => Enumerable.Range(1, ranks).First(
        size => size == ranks || (ranks % size == 0 && ranks / size <= slices && searchBytes / size <= SpareBytes));

    /// <summary>The modes once more. One rank also holds the shared system, and a factor of twice the size.</summary>
    private static double CopiedBytes(IDiscretization discretization, double modes, int ranks)
    {
        var (element, mesh) = (discretization.Element, discretization.System.Mesh);
        double shared = CellMatrices.SizeOf(element) - CellMatrices.PrivateOf(element);
        double system =
            ranks > 1 ? 0 : Multipliers.FactorEntries(mesh, element) + 2.5 * mesh.CellCount * shared * shared;
        return discretization.System.HasPhases ? 16 * modes + 32 * system : 8 * (modes + system);
    }
}
