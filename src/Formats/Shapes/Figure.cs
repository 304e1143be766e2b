namespace KiteVerify.Formats.Shapes;

/// <summary>
/// A part of the plane, such as a disk or a polygon, given by its outline and a test for its inside. The shapes of a
/// case file are made of figures, which a <c>Drawing</c> paints over each other.
/// </summary>
/// <param name="Border">The segments and arcs of the outline, in any order and direction.</param>
/// <param name="Holds">Tells whether a point that is not on the outline lies inside.</param>
internal sealed record Figure(Stroke[] Border, Func<Point, bool> Holds)
{
    public (Point Min, Point Max) Bounds { get; } = Border.Select(stroke => stroke.Bounds)
        .Aggregate((a, b) => (Point.Min(a.Min, b.Min), Point.Max(a.Max, b.Max)));

    /// <summary>Makes an ellipse whose semi-axes are the two coordinates of <c>radii</c>.</summary>
    /// <param name="angle">The direction of the first semi-axis, in radians.</param>
    public static Figure Ellipse(Point centre, Point radii, double angle = 0)
    {
        Point axis = Direction(angle);
        var rim = new Stroke(centre, radii.X * axis, radii.Y * Stroke.Left(axis), 0, Math.Tau);
        return new([rim], at => rim.Level(at) < 0);
    }

    public static Figure Ring(Point centre, double inner, double outer)
    {
        bool IsInRing(Point at)
        {
            double radius = (at - centre).Length;
            return radius > inner && radius < outer;
        }

        return new([Stroke.Arc(centre, inner), Stroke.Arc(centre, outer)], IsInRing);
    }

    /// <summary>
    /// Makes the part of a ring from one angle counter-clockwise to another, in radians and less than π apart.
    /// </summary>
    public static Figure Sector(Point centre, double inner, double outer, double from, double to)
    {
        Stroke Ray(double angle) =>
            Stroke.Segment(centre + inner * Direction(angle), centre + outer * Direction(angle));
        Stroke[] hub = inner > 1e-9 * outer ? [Stroke.Arc(centre, inner, from, to)] : [];
        Func<Point, bool> inRing = Ring(centre, inner, outer).Holds;
        return new(
            [Ray(from), Ray(to), Stroke.Arc(centre, outer, from, to), .. hub],
            at => inRing(at) && Direction(from).CrossZ(at - centre) > 0 && Direction(to).CrossZ(at - centre) < 0);
    }

    /// <summary>
    /// Makes the rectangle with two opposite corners, turned about its centre by an angle in radians.
    /// </summary>
    public static Figure Rectangle(Point from, Point to, double angle = 0)
    {
        Point centre = 0.5 * (from + to), axis = Direction(angle);
        Point Turned(Point at) => centre + (at - centre).X * axis + (at - centre).Y * Stroke.Left(axis);
        Point[] corners = [from, new(to.X, from.Y), to, new(from.X, to.Y)];
        return Polygon(angle == 0 ? corners : Array.ConvertAll(corners, Turned));
    }

    public static Figure Polygon(Point[] points) =>
        new(Stroke.Polyline([.. points, points[0]]), at => Encloses(points, at));

    /// <summary>
    /// Returns whether a point is inside a polygon, by the even–odd rule: a ray from the point toward +x then crosses
    /// an odd number of sides.
    /// </summary>
    public static bool Encloses(Point[] polygon, Point at)
    {
        bool inside = false;
        Point last = polygon[^1];
        foreach (Point next in polygon)
        {
            bool spansRay = (last.Y > at.Y) != (next.Y > at.Y);
            bool rises = next.Y > last.Y;
            bool hasPointOnLeft = (next - last).CrossZ(at - last) > 0;
            inside ^= spansRay && hasPointOnLeft == rises;
            last = next;
        }

        return inside;
    }

    public Figure Moved(Point by) =>
        new(Array.ConvertAll(Border, stroke => stroke with { Origin = stroke.Origin + by }), at => Holds(at - by));

    public bool Contains(Point at) =>
        at.X >= Bounds.Min.X && at.X <= Bounds.Max.X && at.Y >= Bounds.Min.Y && at.Y <= Bounds.Max.Y && Holds(at);

    private static Point Direction(double angle) => new(Math.Cos(angle), Math.Sin(angle));
}
