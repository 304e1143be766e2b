using static System.FormattableString;

namespace KiteVerify.Formats.Shapes;

/// <summary>
/// Limits the length of the mesh edges on the borders of a drawing, so that no curved cell bulges across a narrow gap
/// or a wedge between two borders. It also records the narrowest gap, for the messages of <c>ShapeMesher</c>.
/// </summary>
internal sealed class Clearances
{
    /// <summary>Borders that meet at less than this angle, in radians, count as tangent.</summary>
    private const double LeastAngle = 0.01;

    /// <summary>The narrowest gap that is meshed, as a share of the longer side of the drawing's frame.</summary>
    private const double LeastGap = 1e-6;

    private readonly Drawing drawing;
    private readonly Arrangement arrangement;

    /// <summary>Refuses cusps, and gaps so narrow that they can only be mistakes.</summary>
    public Clearances(Drawing drawing, Arrangement arrangement)
    {
        this.drawing = drawing;
        this.arrangement = arrangement;
        foreach (int vertex in arrangement.Ends)
        {
            Point at = arrangement.Vertices[vertex];
            Point[] directions = [.. arrangement.Borders.Where(border => border.Start == vertex || border.End == vertex)
                .SelectMany(border => border.Leaving(vertex))];
            bool hasCusp = directions.Index()
                .Any(one => directions.Take(one.Index).Any(other => Angle(one.Item, other) < LeastAngle));
            if (hasCusp)
            {
                throw new InputException(drawing.About(at, 0, "touch at a tangent, and no cell fits into such a cusp. "
                    + "Let them overlap, or leave a gap."));
            }

            foreach (
                Border border in arrangement.Borders.Where(border => border.Stroke.IsNear((at, at), Narrowest.Gap)))
            {
                bool ends = border.Start == vertex || border.End == vertex;
                RecordGap(at, ends ? 2 * (border.Middle - at).Length : border.Stroke.Distance(at));
            }

            // A border ends alone only if its neighbour was too close to another to be told apart from it.
            if (directions.Length < 2)
            {
                throw TooClose(at, 16 * drawing.Frame.Tolerance);
            }
        }
    }

    /// <summary>
    /// The width of the narrowest gap, or length of the shortest border, found so far, and its place.
    /// </summary>
    public (double Gap, Point At) Narrowest { get; private set; } = (double.PositiveInfinity, default);

    public InputException TooClose(Point at, double gap) => new(drawing.About(
        at, 2 * gap, Invariant(
            $"come within {gap:G2} of each other, which is too close to mesh. Make them meet, or part them.")));

    /// <summary>Returns the longest edge allowed on a border, as a function of the parameter t of its stroke.</summary>
    /// <param name="bend">The angle through which an edge may turn, in radians.</param>
    /// <param name="caution">
    /// A factor on the limits from curvature: 1, or less after an attempt gave inverted cells.
    /// </param>
    /// <param name="size">The longest edge that the regions beside the border allow.</param>
    public Func<double, double> Along(Border border, double size, double bend, double caution)
    {
        Stroke stroke = border.Stroke;

        // These are the nearby borders that an arc could bulge into, with the wedges that they form with this one.
        var others = (
            from other in arrangement.Borders
            where other != border && (stroke.IsArc || other.Stroke.IsArc) && other.Stroke.IsNear(stroke.Bounds, size)
            let wedges = (from vertex in new[] { border.Start, border.End }
                          from own in border.Leaving(vertex)
                          from way in other.Leaving(vertex)
                          select (At: arrangement.Vertices[vertex], Angle: Angle(own, way))).ToArray()
            select (other.Stroke, wedges)).ToArray();
        return t =>
        {
            Point at = stroke.At(t);
            double longest = Math.Min(size, caution * bend * stroke.Radius(t));
            longest = stroke.IsElliptic ? Math.Min(longest, bend / 2 * stroke.Velocity(t).Length) : longest;
            foreach (var (other, wedges) in others.Where(other => other.Stroke.IsNear((at, at), longest)))
            {
                // An arc of length s and radius R turns by s / 2R from its chord, and bulges by s² / 8R.
                double near = other.Nearest(at), gap = (other.At(near) - at).Length;
                double radius = Math.Min(stroke.Radius(t), other.Radius(near));
                double wedge = wedges
                    .Where(corner =>
                        gap + 8 * drawing.Frame.Tolerance >= 0.1 * Math.Min(corner.Angle, 1) * (at - corner.At).Length)
                    .Select(corner => corner.Angle).DefaultIfEmpty().Min();
                RecordGap(at, wedge > 0 ? double.PositiveInfinity : gap);
                longest =
                    Math.Min(longest, Math.Max(gap, caution * Math.Max(Math.Sqrt(gap * radius), wedge * radius / 2)));
            }

            return longest;
        };
    }

    private static double Angle(Point a, Point b) => Math.Atan2(Math.Abs(a.CrossZ(b)), a.Dot(b));

    /// <summary>
    /// Refuses a gap that is too narrow to mesh, and otherwise remembers it if it is the narrowest so far.
    /// </summary>
    private void RecordGap(Point at, double gap)
    {
        if (gap < LeastGap * drawing.Frame.Extent)
        {
            throw TooClose(at, gap);
        }

        if (gap < Narrowest.Gap)
        {
            Narrowest = (gap, at);
        }
    }
}
