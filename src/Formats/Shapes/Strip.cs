using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Formats.Shapes;

/// <summary>
/// Makes the figures of the shape "path" in a case file: a strip of constant width along a polyline, such as a bent
/// waveguide. Each straight leg is a quadrilateral, and each rounded bend is a sector of a ring.
/// </summary>
internal static class Strip
{
    /// <summary>Yields the legs and bends, and refuses a path whose legs are too short for its bends.</summary>
    /// <param name="radius">The radius of the centre line in each bend. With 0 the corners are mitred.</param>
    /// <param name="origin">The line of the case file, for messages.</param>
    public static IEnumerable<Figure> Along(Point[] points, double width, double radius, Origin origin)
    {
        Stroke[] legs = Stroke.Polyline(points);
        if (legs.Length == 0 || (radius > 0 && radius < width / 2))
        {
            throw origin.Error(legs.Length == 0
                ? "a path needs two different points."
                : "the radius of a path's bends must be at least half its width. Leave it out for sharp corners.");
        }

        // This is the angle by which the path turns left at the start of a leg. U is a leg's direction, To its length.
        double Turn(int leg) => leg == 0 || leg == legs.Length
            ? 0
            : Math.Atan2(legs[leg - 1].U.CrossZ(legs[leg].U), legs[leg - 1].U.Dot(legs[leg].U));

        // This is how much of a leg the bend at its start takes up, at a distance to the left of the centre line.
        double Taken(int leg, double left) =>
            radius > 0 ? radius * Math.Abs(Math.Tan(Turn(leg) / 2)) : left * Math.Tan(Turn(leg) / 2);

        foreach (var (index, leg) in legs.Index())
        {
            Point normal = Stroke.Left(leg.U);
            double half = width / 2, turn = Turn(index);
            double Length(double left) => leg.To - Taken(index, left) - Taken(index + 1, left);
            Point First(double left) => leg.At(Taken(index, left)) + left * normal;
            Point Last(double left) => leg.At(leg.To - Taken(index + 1, left)) + left * normal;
            if (Math.Min(Length(half), Length(-half)) < -1e-9 * leg.To)
            {
                throw origin.Error(
                    Invariant($"the path's leg from {leg.Start} to {leg.End} is too short for its bends. ")
                    + $"Lengthen it, or lessen the {(radius > 0 ? "radius" : "width")}.");
            }

            if (Math.Max(Length(half), Length(-half)) > 1e-9 * leg.To)
            {
                yield return Figure.Polygon([First(half), First(-half), Last(-half), Last(half)]);
            }

            if (radius > 0 && Math.Abs(turn) > 1e-9)
            {
                Point inward = Math.Sign(turn) * normal;
                double end = Math.Atan2(-inward.Y, -inward.X), start = end - turn;
                yield return Figure.Sector(
                    First(0) + radius * inward, radius - half, radius + half,
                    Math.Min(start, end), Math.Max(start, end));
            }
        }
    }
}
