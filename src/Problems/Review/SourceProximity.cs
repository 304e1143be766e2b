using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of probes and monitored curves in a cell that a source's curve cuts through. The fields have a kink or a jump
/// on such a curve, which the polynomials of that cell cannot represent.
/// </summary>
internal static class SourceProximity
{
    public static IEnumerable<string> Find(Model model)
    {
        // A point with a reference coordinate near 0 lies on an edge of its cell, and so does not cut the cell.
        HashSet<int> cut =
        [
            .. from support in model.Sources.Select(source => source.Support).OfType<TracedSupport>()
               from point in support.Points
               where point.Places.All(place => Math.Min(place.Xi.X, place.Xi.Y) > 1e-4)
               select point.Places[0].Cell,
        ];
        Monitors? monitors = model.Problem.Monitors;
        bool IsCut(CornerPoint[] places) => places.Any(place => cut.Contains(place.Cell));
        bool Meets(string curve) => model.Trace(curve, monitors!.Origin) is { } traced
            ? traced.Points.Any(point => IsCut(point.Places))
            : model.Mesh.CurveEdges(curve, monitors.Origin)
                .SelectMany(edge => new[] { edge.Edge, model.Mesh.Twins[edge.Edge] })
                .Any(edge => edge >= 0 && cut.Contains(edge / model.Mesh.Shape.Corners));

        const string Finding =
            "lies in a cell that a source's curve cuts through, where the fields are far less accurate. "
            + "Move it two cells away, or make the cells smaller.";
        return cut.Count == 0 ? [] :
        [
            .. from pair in model.Problem.Probes.Zip(model.ProbePlaces)
               where IsCut(pair.Second)
               select pair.First.Origin.Locate($"probe {Names.Quote(pair.First.Name)} {Finding}"),
            .. from curve in monitors?.Curves ?? []
               where Meets(curve)
               select monitors!.Origin.Locate($"curve {Names.Quote(curve)} {Finding}"),
        ];
    }
}
