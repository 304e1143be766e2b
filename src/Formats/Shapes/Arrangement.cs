namespace KiteVerify.Formats.Shapes;

/// <summary>
/// A visible piece of a drawing's outlines: a stroke (a segment or an arc) between two vertices of an
/// <c>Arrangement</c>, with different fillings (regions, or the void) on its left and right.
/// </summary>
internal sealed record Border(Stroke Stroke, int Start, int End, Filling Left, Filling Right)
{
    public Point Middle => Stroke.At((Stroke.From + Stroke.To) / 2);

    /// <summary>
    /// Returns the unit tangents that point from a vertex along the border: none if the border does not end there, and
    /// two if it is a loop.
    /// </summary>
    public IEnumerable<Point> Leaving(int vertex) =>
    [
        .. Start == vertex ? [Stroke.Tangent(Stroke.From)] : Array.Empty<Point>(),
        .. End == vertex ? [-1 * Stroke.Tangent(Stroke.To)] : Array.Empty<Point>(),
    ];
}

/// <summary>
/// The planar graph of the visible borders of a drawing, which is the first step in meshing its shapes. All outlines
/// are cut where they meet, so borders touch only at their ends. A piece that is covered, or lies within one region, is
/// dropped, so it cannot cause a small cell.
/// </summary>
internal sealed class Arrangement
{
    private readonly Drawing drawing;
    private readonly double tolerance;

    public Arrangement(Drawing drawing)
    {
        Frame frame = drawing.Frame;
        this.drawing = drawing;
        tolerance = frame.Tolerance;

        // The first pass finds the borders within the frame's box, without the absorbing layer (PML) around it.
        Stroke[] drawn = [.. drawing.Strokes.Where(stroke => stroke.IsNear(frame.Bounds, tolerance))];
        Borders = Joined(Cut([.. (frame with { Layers = [0, 0, 0, 0] }).Lines, .. drawn], [], inBox: true));

        // The second pass adds the layer. A border that ends on a side of the box runs on through the layer, or, in a
        // lattice, needs a partner vertex on the opposite side of the unit cell.
        Point[] ends = [.. Ends.Select(vertex => Vertices[vertex])];
        Point[] partners =
            [.. from end in ends from period in frame.Periods from sign in (int[])[-1, 1] select end + sign * period];
        Vertices.Clear();
        Borders = Cut([.. frame.Lines, .. Borders.Select(border => border.Stroke), .. ends.SelectMany(frame.RunOn)],
            partners, inBox: false);
    }

    public List<Point> Vertices { get; } = [];

    public List<Border> Borders { get; }

    /// <summary>The indices of the vertices at which some border ends.</summary>
    public IEnumerable<int> Ends => Borders.SelectMany(border => new[] { border.Start, border.End }).Distinct();

    /// <summary>
    /// Gives all parallel segments the same direction, so that the pieces of one line follow each other.
    /// </summary>
    private static Stroke Forward(Stroke stroke) => stroke.IsArc || stroke.U.Dot(new(1, Math.E)) > 0
        ? stroke
        : stroke with { U = -1 * stroke.U, From = -stroke.To, To = -stroke.From };

    /// <summary>
    /// Cuts strokes wherever they meet, and returns the visible pieces. Pieces that coincide are kept once.
    /// </summary>
    /// <param name="marks">Further points at which any stroke that passes through them is cut.</param>
    /// <param name="inBox">Whether all that lies outside the frame's box counts as void.</param>
    private List<Border> Cut(Stroke[] strokes, Point[] marks, bool inBox)
    {
        strokes = [.. strokes.Where(stroke =>
            (stroke.At((stroke.From + stroke.To) / 2) - stroke.Start).Length > tolerance).Select(Forward)];
        var bounds = Array.ConvertAll(strokes, stroke => stroke.Bounds);
        List<Point>[] cuts =
            Array.ConvertAll(strokes, stroke => marks.Where(mark => stroke.Distance(mark) <= 2 * tolerance).ToList());
        for (int i = 0; i < strokes.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (strokes[i].IsNear(bounds[j], 2 * tolerance))
                {
                    Stroke a = strokes[j], b = strokes[i];
                    Point[] met = [.. a.Meetings(b, tolerance),
                        .. new[] { a.Start, a.End }.Where(end => b.Distance(end) <= 2 * tolerance)];
                    cuts[i].AddRange(met);
                    cuts[j].AddRange(met);
                }
            }
        }

        Dictionary<(int, int), List<Border>> kept = [];
        foreach (Border border in strokes.Zip(cuts).SelectMany(pair => Pieces(pair.First, pair.Second, inBox)))
        {
            var ends = (Math.Min(border.Start, border.End), Math.Max(border.Start, border.End));
            kept.TryAdd(ends, []);
            if (!kept[ends].Exists(twin => twin.Stroke.Distance(border.Middle) <= 4 * tolerance))
            {
                kept[ends].Add(border);
            }
        }

        return [.. kept.Values.SelectMany(borders => borders)];
    }

    /// <summary>Splits a stroke at the cuts, and yields the pieces whose two sides have different fillings.</summary>
    private IEnumerable<Border> Pieces(Stroke stroke, List<Point> cuts, bool inBox)
    {
        Filling At(Point at) => inBox && drawing.Frame.Zone(at) != 0 ? new("", IsVoid: true) : drawing.At(at);
        double[] stops = [.. cuts.Select(stroke.Nearest).Append(stroke.From).Append(stroke.To).Order()];
        foreach (var (from, to) in stops.Zip(stops.Skip(1)))
        {
            // The fillings are probed off the middle, because a symmetric drawing may have a hidden seam there.
            double t = double.Lerp(from, to, Math.Sqrt(2) - 1);

            // The layer takes its filling from just inside the box, where a slanting border has moved on.
            double offset = (!inBox && drawing.Frame.Zone(stroke.At(t)) != 0 ? 400 : 8) * tolerance;
            Point aside = offset * Stroke.Left(stroke.Tangent(t));
            bool hasLength = (to - from) * stroke.Velocity(t).Length > 4 * tolerance;
            if (!hasLength)
            {
                continue;
            }

            Filling left = At(stroke.At(t) + aside), right = At(stroke.At(t) - aside);
            if (left != right && !(left.IsVoid && right.IsVoid))
            {
                yield return new(
                    stroke with { From = from, To = to }, Vertex(stroke.At(from)), Vertex(stroke.At(to)), left, right);
            }
        }
    }

    /// <summary>Returns the index of the vertex at a point, and adds a vertex if there is none.</summary>
    private int Vertex(Point at)
    {
        int found = Vertices.FindIndex(vertex =>
            Math.Abs(vertex.X - at.X) <= 4 * tolerance && Math.Abs(vertex.Y - at.Y) <= 4 * tolerance);
        if (found >= 0)
        {
            return found;
        }

        Vertices.Add(at);
        return Vertices.Count - 1;
    }

    /// <summary>
    /// Merges, in the given list, any two borders that meet alone at a vertex and lie on one line or ellipse.
    /// </summary>
    private List<Border> Joined(List<Border> borders)
    {
        for (int vertex = 0; vertex < Vertices.Count; vertex++)
        {
            if (borders.FindAll(border => border.Start == vertex || border.End == vertex) is not [var a, var b])
            {
                continue;
            }

            var (first, second) = a.End == vertex ? (a, b) : (b, a);
            if (first.End == vertex && second.Start == vertex && first.Start != vertex && second.End != vertex
                && Continued(first.Stroke, second.Stroke) is { } whole)
            {
                borders.Remove(second);
                borders[borders.IndexOf(first)] = first with { Stroke = whole, End = second.End };
            }
        }

        return borders;
    }

    /// <summary>
    /// Returns the first stroke extended over the second, or null unless both lie on one line or ellipse.
    /// </summary>
    private Stroke? Continued(Stroke first, Stroke second)
    {
        bool follows = first.IsArc == second.IsArc && Enumerable.Range(0, 5)
            .All(i => Math.Abs(first.Level(second.At(double.Lerp(second.From, second.To, i / 4.0)))) <= tolerance);
        return follows ? first with { To = first.To + second.To - second.From } : null;
    }
}
