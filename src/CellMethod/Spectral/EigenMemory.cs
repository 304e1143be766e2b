using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Filtered;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>How much memory an eigenproblem takes.</summary>
internal static class EigenMemory
{
    /// <summary>The peak on each of the ranks, roughly. An interval is taken to hold what Weyl's law says.</summary>
    public static long EstimateBytes(IDiscretization discretization, EigenRequest request, int ranks = 1)
    {
        if (!Eigensolver.ProvesCount(discretization))
        {
            return (long)Math.Min(1e18, FilteredCost.Bytes(discretization, request, ranks));
        }

        IElement element = discretization.Element;
        double cells = discretization.System.Mesh.CellCount, scalars = discretization.Unknowns(FieldKind.Magnetic);
        double size = CellMatrices.SizeOf(element), eliminated = CellMatrices.PrivateOf(element),
            shared = size - eliminated;
        double count = Math.Min(scalars, request is EigenvaluesInInterval(var low, var high)
            ? Math.Max(0, high - Math.Max(0, low)) / SpectralScale.Of(discretization.System).Spacing
            : Eigensolver.CountOf(request) ?? 0);
        double vectors = SearchMemory.Vectors(count);

        // A minimum-degree ordering of a plane mesh fills in about this many entries for each squared unknown of an edge.
        double perEdge = 2.0 * (element.Order + 1), edges = cells * element.Shape.Corners / 2;
        double factor = edges * perEdge * perEdge * Math.Max(2, 2.2 * Math.Log2(edges) - 12) + (eliminated > 0 ? 0 : cells * size * size / 2);
        double entries = cells * (eliminated * (size - eliminated / 2) + shared * shared + count * size) + factor
            + vectors * discretization.Unknowns(request.Form);
        if (request.Form == FieldKind.Electric)
        {
            entries += cells * (eliminated * size + 3.0 * element.Magnetic.Size * element.Electric.Size) + factor;
        }

        double kept = Math.Min(CellMatrices.KeptBytes, 8 * cells * size * element.Electric.Size);
        return (long)Math.Min(
            1e18, ((discretization.System.HasPhases ? 16 : 8) * entries + kept) / ranks + 8 * vectors * vectors);
    }
}
