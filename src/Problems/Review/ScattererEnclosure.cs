using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns if a closed flux curve under a plane wave leaves out a part of the scatterer. The flux through it gives the
/// scattering width, the cross section of a planar problem, only if it goes round all that scatters.
/// </summary>
internal static class ScattererEnclosure
{
    private const int MostPoints = 500;

    public static IEnumerable<string> Find(Model model) =>
        from curve in model.Incident is null ? [] : model.Problem.Monitors?.Flux ?? []
        let outside = LeftOut(model, curve)
        where outside is not null
        select model.Problem.Monitors!.Origin.Locate(
            $"curve {Names.Quote(curve)} leaves out the scatterer at {Wording.Position(outside.Value)}, "
            + "so its cross section is not the scattering width. Draw it around all that scatters.");

    /// <summary>
    /// Returns a point of the scatterer outside the curve, or null if there is none or the curve is not closed.
    /// </summary>
    public static Point? LeftOut(Model model, string curve)
    {
        List<List<Point>> loops = Outlines.Pieces(model, curve, model.Problem.Monitors!.Origin);
        if (!loops.TrueForAll(Outlines.IsClosed))
        {
            return null;
        }

        // A formula may equal the surroundings in a part of its region, where the wave's sources vanish.
        Point[] scatterer =
        [
            .. from source in model.Incident!.Sources.OfType<SeparableSource>()
                   .DistinctBy(source => (source.Support, source.Field))
               from at in Outlines.Of(model.Mesh, source.Support)
               let value = source.Shape(at)
               where value.Electric.Length + value.Magnetic.Length > 1e-9
               select at,
        ];
        int stride = scatterer.Length / MostPoints + 1;
        return scatterer.Where((at, index) => index % stride == 0 && loops.TrueForAll(loop => Angle(loop, at) < 1))
            .Cast<Point?>()
            .FirstOrDefault();
    }

    /// <summary>
    /// Returns the angle through which a loop winds around a point: 2π inside, about π on the loop and 0 outside.
    /// </summary>
    private static double Angle(List<Point> loop, Point at) =>
        Math.Abs(loop.Zip(loop.Skip(1), (from, to) => Turn(from - at, to - at)).Sum());

    /// <summary>
    /// Returns the signed angle between two vectors, or 0 if they nearly coincide or one nearly vanishes.
    /// </summary>
    private static double Turn(Point from, Point to) =>
        Math.Min(from.Length, to.Length) > 1e-6 * (from - to).Length && (from - to).Length > 1e-6 * from.Length
            ? Math.Atan2(from.CrossZ(to), from.Dot(to))
            : 0;
}
