namespace KiteVerify.Formats.Shapes;

/// <summary>An edge of the mesh between two nodes, along a border and in its direction.</summary>
internal readonly record struct Link(int Start, int End, Border Border);

/// <summary>
/// The borders of a drawing, cut into the edges (links) that the mesh will have on them. Nodes are placed to face each
/// other across a thin gap, so that its cells can be long without being flat. They also match on opposite sides of a
/// lattice's unit cell, where two borders are "twins" and are cut alike.
/// </summary>
internal sealed class Skeleton
{
    private readonly Frame frame;
    private readonly List<Point> placed;

    /// <summary>Cuts all borders of an arrangement.</summary>
    /// <param name="sizes">
    /// Gives, for a border, the longest edge as a function of the parameter t of its stroke.
    /// </param>
    public Skeleton(Frame frame, Arrangement arrangement, Func<Border, Func<double, double>> sizes)
    {
        this.frame = frame;
        Nodes = [.. arrangement.Vertices];
        placed = [.. arrangement.Ends.Select(vertex => Nodes[vertex])];
        List<(Border[] Twins, Ruler Ruler)> rulers = [];
        foreach (Border border in arrangement.Borders.Where(border => Partner(arrangement, border, -1) is null))
        {
            Border[] twins = Partner(arrangement, border, 1) is { } partner ? [border, partner] : [border];
            var limits =
                Array.ConvertAll(twins, twin => (Size: sizes(twin), Lead: twin.Stroke.From - border.Stroke.From));
            rulers.Add((twins, new(border.Stroke, t => limits.Min(limit => limit.Size(t + limit.Lead)))));
        }

        // The borders with the shortest edges are cut first, and the others follow their nodes.
        foreach (var (twins, ruler) in rulers.OrderBy(entry => entry.Ruler.Least))
        {
            double[] stops = [.. Stops(twins, ruler)];
            foreach (Border twin in twins)
            {
                Lay(twin, stops.Select(t => t + twin.Stroke.From - twins[0].Stroke.From));
            }
        }
    }

    public List<Point> Nodes { get; }

    public List<Link> Links { get; } = [];

    /// <summary>
    /// Returns the start of an edge, and its middle too if the edge must be halved. Gmsh finds an ellipse from an arc's
    /// two ends, which must not be mirror images of each other.
    /// </summary>
    private static IEnumerable<double> Unmirrored(Stroke stroke, double from, double to) =>
        stroke.IsElliptic && Math.Abs(Math.Sin(from + to)) < 0.1 * (to - from) ? [from, (from + to) / 2] : [from];

    /// <summary>
    /// Returns the twin of an outer border, a lattice vector ahead (sign 1) or behind (sign −1), or null if it has
    /// none.
    /// </summary>
    private Border? Partner(Arrangement arrangement, Border border, int sign) =>
        border.Stroke.IsArc || !(border.Left.IsVoid || border.Right.IsVoid) ? null : arrangement.Borders.Find(other =>
            frame.Periods.Any(period =>
                (other.Stroke.Start - border.Stroke.Start - sign * period).Length < 16 * frame.Tolerance
                && (other.Stroke.End - border.Stroke.End - sign * period).Length < 16 * frame.Tolerance));

    /// <summary>
    /// Returns the parameters t of the nodes strictly inside the first of the twins, in rising order.
    /// </summary>
    private IEnumerable<double> Stops(Border[] twins, Ruler ruler)
    {
        Stroke stroke = twins[0].Stroke;
        List<double> stops = [stroke.From, stroke.To];

        // An ellipse has nodes on its axes, unless an end is near.
        stops.AddRange(
            from quarter in Enumerable.Range(0, stroke.IsElliptic ? 9 : 0)
            let t = quarter * Math.PI / 2
            where Math.Min(t - stroke.From, stroke.To - t) * stroke.Velocity(t)
                .Length > 0.4 * ruler.Size(Math.Clamp(t, stroke.From, stroke.To))
            select t);

        // A node that is already placed close to the border gets one opposite it, if there is room.
        var facing =
            from twin in twins
            from node in placed
            where twin.Stroke.IsNear((node, node), ruler.Greatest)
            let near = twin.Stroke.Nearest(node)
            let gap = (twin.Stroke.At(near) - node).Length
            orderby gap
            select (near + stroke.From - twin.Stroke.From, gap);
        foreach (var (t, gap) in facing)
        {
            double size = ruler.Size(t), room = stops.Min(stop => (stroke.At(stop) - stroke.At(t)).Length);
            if (gap < 0.35 * size && room > Math.Max(Math.Min(0.4 * size, 3 * gap), 100 * frame.Tolerance))
            {
                stops.Add(t);
            }
        }

        stops.Sort();
        double slack = stops.Count > 2 ? 0.3 : 0.05;
        double[] all =
            [.. stops.Zip(stops.Skip(1)).SelectMany(pair => ruler.Divide(pair.First, pair.Second, slack)), stroke.To];
        return all.Zip(all.Skip(1)).SelectMany(pair => Unmirrored(stroke, pair.First, pair.Second)).Skip(1);
    }

    /// <summary>
    /// Adds the nodes of a border at the given parameters t, and the links from its start through them to its end.
    /// </summary>
    private void Lay(Border border, IEnumerable<double> stops)
    {
        int last = border.Start;
        foreach (Point node in stops.Select(border.Stroke.At))
        {
            Links.Add(new(last, Nodes.Count, border));
            last = Nodes.Count;
            Nodes.Add(node);
            placed.Add(node);
        }

        Links.Add(new(last, border.End, border));
    }
}
