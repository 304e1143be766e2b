using KiteVerify.Formats.Shapes;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [[shapes]] tables of a case file. Each draws a disk, ring, ellipse, rectangle, polygon or
/// path (a strip along a polyline), or an array of them, as a region or as a hole. The program meshes the drawing.
/// </summary>
internal static class ShapeKeys
{
    private static readonly Kind<string> Name = new(
        "a name of up to 120 bytes, without quotes or backslashes in it",
        (_, value) => value.Data is string name && ShapeScript.CanHold(name) ? name : null);

    private static readonly Key<string> Region =
        new("region", Name, "The region that it belongs to. Shapes may share one.");

    private static readonly Key<string> Hole =
        new("hole", Name, "In place of `region`: cuts it out, and names its wall for [boundaries].");

    private static readonly Key<Point> At =
        new("at", Kinds.Position, "The centre of a disk, a ring or an ellipse. Absent: the origin.");

    private static readonly Key<double> Radius =
        new("radius", Kinds.Positive,
            "Of a disk, or of the centre line in a path's bends, which are sharp without it.");

    private static readonly Key<Point> Radii = new(
        "radii", Kinds.Pair("[a, b]", Kinds.Positive),
        "A ring's inner and outer radius, or an ellipse's semi-axes along x and y.");

    private static readonly Key<Point> From = new("from", Kinds.Position, "A corner of a rectangle.");

    private static readonly Key<Point> To = new("to", Kinds.Position, "The opposite one.");

    private static readonly Key<double> Angle =
        new("angle", Kinds.Number, "Turns a rectangle or an ellipse about its centre, in degrees from +x toward +y.");

    private static readonly Key<Point[]> Points = new(
        "points", Kinds.List("a list of [x, y]", Kinds.Position),
        "The corners of a polygon, or of a path's centre line.");

    private static readonly Key<double> Width = new("width", Kinds.Positive, "Of a path.");

    private static readonly Key<int[]> Count = new(
        "count",
        OneOrTwo("a whole number, or two", Kinds.Whole(1, Drawing.MostFigures), value => value.Data is List<CaseValue>),
        "Makes an array of so many, the first where the shape is given.");

    private static readonly Key<Point[]> Step = new(
        "step",
        OneOrTwo("[x, y], or two of them", Kinds.Position, value =>
            value.Data is List<CaseValue> and [{ Data: List<CaseValue> }, ..]),
        "From one of the array to the next, for each count.");

    private static readonly Key<double> Size =
        new("h", Kinds.Positive,
            "The length of edges in its region, or along its hole. Absent: by the wavelength there.");

    private static readonly (string Word, ShapeType Value)[] Types =
    [
        ("disk", new([At, Radius], table => [Figure.Ellipse(Centre(table), table.Get(Radius) * new Point(1, 1))])),
        ("ring", new([At, Radii], table => [Ring(table)])),
        ("ellipse", new([At, Radii, Angle], table => [Figure.Ellipse(Centre(table), table.Get(Radii), Turn(table))])),
        ("rectangle", new([From, To, Angle], table => [Rectangle(table)])),
        ("polygon", new([Points], table => [Polygon(table)])),
        ("path", new([Points, Width, Radius], table =>
            [.. Strip.Along(table.Get(Points), table.Get(Width), table.Number(Radius) ?? 0, table.OriginOf(Points))])),
    ];

    private static readonly Key<ShapeType> Type = new("type", Kinds.Choice(Types), "Its form.") { Required = true };

    public static Key<CaseTable[]> Table { get; } = new(
        "shapes",
        Tables.Repeated(Type, Region, Hole, At, Radius, Radii, From, To, Angle, Points, Width, Count, Step, Size),
        "They lie in the box of [geometry]. Later ones cover earlier ones, and the rest is the region `background`.");

    public static string? RegionOf(CaseTable table) => table.Find(Region);

    public static Shape Read(CaseTable table)
    {
        ShapeType type = table.Get(Type);
        if (Types.SelectMany(other => other.Value.Keys).Except(type.Keys).FirstOrDefault(table.Has) is { } stray)
        {
            throw table.OriginOf(stray).Error($"the type {table.Entries[Type.Name].ToToml()} has no {stray.Name}. "
                + $"It takes {string.Join(", ", type.Keys.Select(key => key.Name))}.");
        }

        var named = (Key<string>)table.OneOf(Region, Hole);
        if (table.Get(named) == MeshNames.Default)
        {
            throw table.OriginOf(named)
                .Error($"'{MeshNames.Default}' stands for all that is not named. Take another name.");
        }

        Figure[] parts = type.Draw(table);
        return new(
            table.Get(named),
            named == Hole,
            Offsets(table).SelectMany(offset => parts.Select(part => part.Moved(offset))).ToArray(),
            table.Number(Size),
            table.Origin);
    }

    /// <summary>
    /// Makes the kind that takes a single value, or a list of one or two: one for each direction of an array.
    /// </summary>
    private static Kind<T[]> OneOrTwo<T>(string description, Kind<T> one, Func<CaseValue, bool> isList) => new(
        description,
        (name, value) => !isList(value) ? [one.Read(name, value)]
            : value.Data is List<CaseValue> { Count: 1 or 2 } ? Kinds.List(description, one).Read(name, value)
            : null);

    /// <summary>
    /// Returns the displacement of each copy in an array of shapes. A single shape has only the displacement 0.
    /// </summary>
    private static IEnumerable<Point> Offsets(CaseTable table)
    {
        var (counts, steps) = table.Has(Count) || table.Has(Step) ? (table.Get(Count), table.Get(Step)) : ([], []);
        if (counts.Length != steps.Length || steps.Contains(default)
            || counts.Aggregate(1, (a, b) => a * b) > Drawing.MostFigures)
        {
            throw table.OriginOf(Step).Error($"an array takes one step, other than [0, 0], for each count, "
                + $"and may have {Drawing.MostFigures} shapes. For two: count = [3, 2] and step = [[1, 0], [0, 1]].");
        }

        return counts.Zip(steps).Aggregate((IEnumerable<Point>)[default], (offsets, axis) =>
            from offset in offsets from index in Enumerable.Range(0, axis.First) select offset + index * axis.Second);
    }

    private static Point Centre(CaseTable table) => table.Number(At) ?? default;

    /// <summary>Returns the shape's angle of rotation, in radians.</summary>
    private static double Turn(CaseTable table) => double.DegreesToRadians(table.Number(Angle) ?? 0);

    private static Figure Ring(CaseTable table)
    {
        var (inner, outer) = table.Get(Radii);
        return inner < outer
            ? Figure.Ring(Centre(table), inner, outer)
            : throw table.OriginOf(Radii).Error("a ring's radii are [inner, outer], the smaller one first.");
    }

    private static Figure Rectangle(CaseTable table) => table.Get(To) - table.Get(From) is { X: not 0, Y: not 0 }
        ? Figure.Rectangle(table.Get(From), table.Get(To), Turn(table))
        : throw table.OriginOf(To).Error("the rectangle has no area: from and to must differ in both x and y.");

    private static Figure Polygon(CaseTable table)
    {
        Point[] points = table.Get(Points);
        Stroke[] sides = Stroke.Polyline([.. points, points[0]]);

        // Level is the signed distance from a side's line, To the side's length and U its direction. Two sides cross if
        // each has its ends on opposite sides of the other's line.
        bool Straddles(Stroke line, Stroke other) =>
            line.Level(other.Start) * line.Level(other.End) < -1e-12 * line.To * other.To;
        if (sides.All(side => Math.Abs(side.U.CrossZ(sides[0].U)) < 1e-12))
        {
            throw table.OriginOf(Points).Error("a polygon needs three points that are not on one line.");
        }

        return sides.FirstOrDefault(a => sides.Any(b => Straddles(a, b) && Straddles(b, a))) is { } crossing
            ? throw table.OriginOf(Points)
                .Error($"the polygon crosses itself between {crossing.Start} and {crossing.End}. "
                + "List its points in order around it.")
            : Figure.Polygon(points);
    }

    /// <summary>A type of shape: the keys that it takes, and the function that makes its figures from them.</summary>
    private sealed record ShapeType(Key[] Keys, Func<CaseTable, Figure[]> Draw);
}
