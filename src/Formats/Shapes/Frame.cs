namespace KiteVerify.Formats.Shapes;

/// <summary>
/// The box, or the unit cell of a lattice, in which a case's shapes are drawn: the points Corner + u Across + v Up for
/// u and v in [0, 1]. A perfectly matched layer (PML), called the layer below, may be added outside its sides.
/// </summary>
internal sealed record Frame(Point Corner, Point Across, Point Up)
{
    public static IReadOnlyList<string> Sides { get; } = ["left", "right", "bottom", "top"];

    /// <summary>
    /// The thickness of the layer on each side, in the order of <c>Sides</c>, or 0 where there is none.
    /// </summary>
    public IReadOnlyList<double> Layers { get; init; } = [0, 0, 0, 0];

    /// <summary>The lattice vectors: those of <c>Across</c> and <c>Up</c> along which the shapes repeat.</summary>
    public IReadOnlyList<Point> Periods { get; init; } = [];

    public double Extent => Math.Max(Across.Length, Up.Length);

    public double Area => Across.CrossZ(Up);

    /// <summary>The distance within which two points count as the same.</summary>
    public double Tolerance => 1e-9 * Extent + 1e-14 * Corner.Length;

    public (Point Min, Point Max) Bounds => Outline(0, 1, 0, 1).Bounds;

    /// <summary>The sides of the box, extended through the layer, and the outer boundary of the layer.</summary>
    public Stroke[] Lines
    {
        get
        {
            var (low, high) = Reach;
            return [.. Outline(0, 1, low.Y, high.Y).Border.Concat(Outline(low.X, high.X, 0, 1).Border)
                .Concat(Outline(low.X, high.X, low.Y, high.Y).Border).Distinct()];
        }
    }

    /// <summary>The least and greatest (u, v) of the box with its layer.</summary>
    private (Point Low, Point High) Reach => (
        new(-Layers[0] / Across.Length, -Layers[2] / Up.Length),
        new(1 + Layers[1] / Across.Length, 1 + Layers[3] / Up.Length));

    public Point At(double u, double v) => Corner + u * Across + v * Up;

    /// <summary>
    /// Returns the name of the side beyond which a point lies outside the box and its layer, or null if it is inside.
    /// </summary>
    public string? Beyond(Point at)
    {
        var (u, v) = Local(at);
        var (low, high) = Reach;
        if (u < low.X || u > high.X)
        {
            return u < low.X ? Sides[0] : Sides[1];
        }

        if (v < low.Y || v > high.Y)
        {
            return v < low.Y ? Sides[2] : Sides[3];
        }

        return null;
    }

    /// <summary>
    /// Returns 0 for a point in the box, and a different number for each side and corner of the layer.
    /// </summary>
    public int Zone(Point at)
    {
        var (u, v) = Local(at);
        return (u < 0 ? 1 : u > 1 ? 2 : 0) + (v < 0 ? 3 : v > 1 ? 6 : 0);
    }

    /// <summary>
    /// Returns the point just inside the box whose material a point of the layer takes. A point in the box is returned
    /// as it is.
    /// </summary>
    public Point Clamp(Point at)
    {
        var (u, v) = Local(at);
        double Inside(double share, Point side) =>
            Math.Clamp(share, 3 * Tolerance / side.Length, 1 - 3 * Tolerance / side.Length);
        return Zone(at) == 0 ? at : At(Inside(u, Across), Inside(v, Up));
    }

    /// <summary>
    /// Returns the segments that lead straight out through the layer from a point on a side of the box.
    /// </summary>
    public IEnumerable<Stroke> RunOn(Point at)
    {
        var (u, v) = Local(at);
        double[] offsets = [u * Across.Length, (u - 1) * Across.Length, v * Up.Length, (v - 1) * Up.Length];
        return from side in Enumerable.Range(0, 4)
               where Layers[side] > 0 && Math.Abs(offsets[side]) <= 2 * Tolerance
               select Stroke.Segment(at, at + Point.Along(side / 2, side % 2 == 0 ? -Layers[side] : Layers[side]));
    }

    /// <summary>
    /// Returns the lattice translations that move a figure's bounding box onto the frame. Without a lattice that is the
    /// zero vector alone, or nothing if the figure misses the box.
    /// </summary>
    public IEnumerable<Point> Shifts(Figure figure)
    {
        var (min, max) = figure.Bounds;
        Point[] corners = Array.ConvertAll([min, max, new(min.X, max.Y), new(max.X, min.Y)], Local);
        IEnumerable<Point> Along(int axis, Point side)
        {
            double first = -corners.Max(at => at[axis]) + 1e-9, last = 1 - corners.Min(at => at[axis]) - 1e-9;
            var (low, high) = Periods.Contains(side) ? (first, last) : (Math.Max(first, 0), Math.Min(last, 0));
            for (double step = Math.Ceiling(low); step <= high; step++)
            {
                yield return step * side;
            }
        }

        return from across in Along(0, Across) from up in Along(1, Up) select across + up;
    }

    /// <summary>Returns the coordinates (u, v) of a point.</summary>
    private Point Local(Point at) => new((at - Corner).CrossZ(Up) / Area, Across.CrossZ(at - Corner) / Area);

    private Figure Outline(double left, double right, double bottom, double top) =>
        Figure.Polygon([At(left, bottom), At(right, bottom), At(right, top), At(left, top)]);
}
