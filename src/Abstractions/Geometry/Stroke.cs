namespace KiteVerify.Abstractions.Geometry;

/// <summary>
/// A piece of a plane curve, from which shapes and paths are drawn. It is either the segment Origin + t U with a unit
/// vector U and V = 0, or the counter-clockwise arc Origin + U cos t + V sin t of an ellipse with the semi-axes U and
/// V. The parameter t runs from From to To.
/// </summary>
internal sealed record Stroke(Point Origin, Point U, Point V, double From, double To)
{
    /// <summary>The number of intervals in which a function of t is examined for a change of sign.</summary>
    private const int Samples = 24;

    public bool IsArc => V != default;

    public bool IsElliptic => IsArc && Math.Abs(U.Length - V.Length) > 1e-12 * U.Length;

    public Point Start => At(From);

    public Point End => At(To);

    /// <summary>A box that holds the stroke. For an arc it is the box of the whole ellipse.</summary>
    public (Point Min, Point Max) Bounds
    {
        get
        {
            var reach = new Point(double.Hypot(U.X, V.X), double.Hypot(U.Y, V.Y));
            return IsArc ? (Origin - reach, Origin + reach) : (Point.Min(Start, End), Point.Max(Start, End));
        }
    }

    public static Stroke Segment(Point from, Point to) =>
        new(from, 1 / (to - from).Length * (to - from), default, 0, (to - from).Length);

    public static Stroke Arc(Point centre, double radius, double from = 0, double to = Math.Tau) =>
        new(centre, new(radius, 0), new(0, radius), from, to);

    /// <summary>Returns the segments between consecutive points, leaving out those of no length.</summary>
    public static Stroke[] Polyline(IReadOnlyList<Point> points) =>
        [.. from pair in points.Zip(points.Skip(1)) where pair.First != pair.Second
            select Segment(pair.First, pair.Second)];

    /// <summary>Turns a vector counter-clockwise by 90°.</summary>
    public static Point Left(Point direction) => new(-direction.Y, direction.X);

    public Point At(double t) => IsArc ? Origin + Math.Cos(t) * U + Math.Sin(t) * V : Origin + t * U;

    /// <summary>Returns the derivative of the position with respect to t.</summary>
    public Point Velocity(double t) => IsArc ? Math.Cos(t) * V - Math.Sin(t) * U : U;

    public Point Tangent(double t) => 1 / Velocity(t).Length * Velocity(t);

    /// <summary>Returns the radius of curvature at t, which is infinite on a segment.</summary>
    public double Radius(double t) =>
        IsArc ? Math.Pow(Velocity(t).Length, 3) / U.CrossZ(V) : double.PositiveInfinity;

    /// <summary>
    /// Evaluates a level-set function that is zero on the whole line or ellipse, negative on its left, and about the
    /// distance from it nearby.
    /// </summary>
    public double Level(Point at) => IsArc
        ? (Local(at).Dot(Local(at)) - 1) * Math.Min(U.Length, V.Length) / 2
        : (at - Origin).CrossZ(U);

    /// <summary>Returns the parameter t of the stroke's point that is nearest to <paramref name="at"/>.</summary>
    public double Nearest(Point at)
    {
        if (!IsArc)
        {
            return Math.Clamp((at - Origin).Dot(U), From, To);
        }

        double t = Math.Atan2(Local(at).Y, Local(at).X) - From;
        t = Math.Min(From + t - Math.Tau * Math.Floor(t / Math.Tau), To);

        // On a circle the polar angle t or an end is nearest. On an ellipse, so may be any foot of a perpendicular.
        IEnumerable<double> others = IsElliptic ? Zeros(s => (At(s) - at).Dot(Velocity(s)), From, To) : [];
        return others.Prepend(t).Append(From).Append(To).MinBy(s => (At(s) - at).Length);
    }

    public double Distance(Point at) => (At(Nearest(at)) - at).Length;

    /// <summary>
    /// Returns whether the stroke's bounding box comes within a distance of another box, along both axes.
    /// </summary>
    public bool IsNear((Point Min, Point Max) box, double distance)
    {
        var (min, max) = Bounds;
        return Math.Max(Math.Max(min.X - box.Max.X, box.Min.X - max.X), Math.Max(min.Y - box.Max.Y, box.Min.Y - max.Y))
            <= distance;
    }

    /// <summary>
    /// Returns the points where a smooth curve, given by its position and velocity over a range of parameters, crosses
    /// or touches this stroke. Where the two run together, only the ends of the common stretch count.
    /// </summary>
    public List<Point> Meetings(
        Func<double, Point> at, Func<double, Point> velocity, double from, double to, double tolerance)
    {
        double Height(double t) => Level(at(t));
        double Slope(double t) => IsArc ? Local(at(t)).Dot(Local(Origin + velocity(t))) : velocity(t).CrossZ(U);

        // The level is monotonic between turning points, so each interval between them holds at most one crossing.
        // A turning point that touches the stroke stands for the crossings beside it.
        bool runsAlongStroke =
            Enumerable.Range(0, 7).All(i => Math.Abs(Height(double.Lerp(from, to, i / 6.0))) <= tolerance);
        double[] stops = runsAlongStroke ? [from, to] : [from, .. Zeros(Slope, from, to), to];
        List<Point> found = [.. stops.Where(t => Math.Abs(Height(t)) <= tolerance).Select(at)];
        foreach (var (low, high) in stops.Zip(stops.Skip(1)))
        {
            var (first, second) = (Height(low), Height(high));
            if (first * second < 0 && Math.Min(Math.Abs(first), Math.Abs(second)) > tolerance)
            {
                found.Add(at(Bisect(Height, low, high)));
            }
        }

        return found.FindAll(point => Distance(point) <= 2 * tolerance);
    }

    public List<Point> Meetings(Stroke other, double tolerance) =>
        Meetings(other.At, other.Velocity, other.From, other.To, tolerance);

    /// <summary>Yields the zeros of a function at which its sign changes between equally spaced samples.</summary>
    private static IEnumerable<double> Zeros(Func<double, double> function, double from, double to)
    {
        double low = from, before = function(low);
        for (int i = 1; i <= Samples; i++)
        {
            double high = double.Lerp(from, to, (double)i / Samples), after = function(high);
            if (before < 0 != after < 0)
            {
                yield return Bisect(function, low, high);
            }

            low = high;
            before = after;
        }
    }

    private static double Bisect(Func<double, double> function, double low, double high)
    {
        bool rises = function(low) < 0;
        for (int step = 0; step < 54; step++)
        {
            double middle = (low + high) / 2;
            bool isNegative = function(middle) < 0;
            if (isNegative == rises)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return (low + high) / 2;
    }

    /// <summary>Returns a point's coordinates along U and V, in which the ellipse is the unit circle.</summary>
    private Point Local(Point at) => new((at - Origin).Dot(U) / U.Dot(U), (at - Origin).Dot(V) / V.Dot(V));
}
