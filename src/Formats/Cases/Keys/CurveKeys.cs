using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [curves] table of a case file, which defines polylines, boxes and circles for sources and
/// monitors. Wherever a key takes a curve's name, coordinates may stand instead. Those are moved into [curves] before
/// validation, so the rest of the program sees only names.
/// </summary>
internal static class CurveKeys
{
    private const string Forms = "a list of [x, y], a box { from, to } or a circle { at, radius }";

    private static readonly Key<Point> From = new("from", Kinds.Position, "A corner of the box.") { Required = true };

    private static readonly Key<Point> To = new("to", Kinds.Position, "The opposite one.") { Required = true };

    private static readonly Key<Point> At = new("at", Kinds.Position, "The circle's centre.");

    private static readonly Key<double> Radius = new("radius", Kinds.Positive, "Of the circle.") { Required = true };

    private static readonly Kind<PlainCurve> Plain = new(Forms, ReadPlain);

    /// <summary>
    /// The kind of a key that takes one curve. <c>NameAll</c> has replaced any coordinates by a name before it is read.
    /// </summary>
    public static Kind<string> Curve { get; } =
        new("a curve's name or number, or coordinates as in [curves]", (name, value) =>
            value.Data is long or string ? Kinds.Group.Read(name, value) : null);

    public static Kind<string[]> Curves { get; } = Kinds.List("a list of curves' names, numbers or coordinates", Curve);

    public static Key<CaseTable> Table { get; } = new(
        "curves",
        Tables.Values(new Key<PlainCurve>("NAME", Plain, "A list whose last point is its first is closed.")),
        "Curves for sources and monitors, on any mesh. They need not follow its edges. "
        + "See [shapes](shapes.md#curves).");

    public static Dictionary<string, PlainCurve> Read(CaseTable root) =>
        root.Table(Table).Entries.ToDictionary(entry => entry.Key, entry => Plain.Read(entry.Key, entry.Value));

    /// <summary>
    /// Changes a case in place: moves each curve that is given by coordinates into [curves], under a name such as
    /// "sources-1", "input" or "flux-2", and leaves that name where the coordinates stood.
    /// </summary>
    public static void NameAll(CaseTable root)
    {
        foreach (Key outer in CaseKeys.All)
        {
            CaseValue? given = root.Entries.GetValueOrDefault(outer.Name);
            var list = given?.Data as List<CaseValue>;
            IEnumerable<object> candidates = list?.Select(item => item.Data) ?? [given?.Data!];
            foreach (var (index, table) in candidates.OfType<CaseTable>().Index())
            {
                foreach (Key key in (outer.Kind.Keys ?? []).Where(table.Has))
                {
                    CaseValue value = table.Entries[key.Name];
                    if (key.Kind == Curve)
                    {
                        value = Named(root, list is null ? key.Name : $"{outer.Name}-{index + 1}", value);
                    }
                    else if (key.Kind == Curves && Items(value) is { } items)
                    {
                        var names = items.Select((item, at) => Named(root, $"{key.Name}-{at + 1}", item)).ToList();
                        value = value with { Data = names };
                    }

                    table.Entries[key.Name] = value;
                }
            }
        }
    }

    /// <summary>
    /// Returns the curves of a key that takes several, or null if the value is no list. A single box, circle or list of
    /// points needs no list around it.
    /// </summary>
    private static List<CaseValue>? Items(CaseValue value) =>
        value.Data is CaseTable or (
            List<CaseValue> and [{ Data: List<CaseValue> and [{ Data: not List<CaseValue> }, ..] }, ..])
            ? [value]
            : value.Data as List<CaseValue>;

    /// <summary>
    /// Stores coordinates in [curves] and returns their name as a value. Any other value is returned as it is.
    /// </summary>
    private static CaseValue Named(CaseTable root, string name, CaseValue value)
    {
        if (value.Data is not (List<CaseValue> or CaseTable) || root.Open(Table.Name, value.Origin) is not { } curves)
        {
            return value;
        }

        if (!curves.Entries.TryAdd(name, value))
        {
            throw value.Origin.Error(
                $"these coordinates get the name '{name}', which [curves] has already. Rename that one.");
        }

        return value with { Data = name };
    }

    private static PlainCurve? ReadPlain(string name, CaseValue value)
    {
        if (value.Data is CaseTable circle && (circle.Has(At) || circle.Has(Radius)))
        {
            Tables.Validate(circle, [At, Radius], "a circle");
            return new([Stroke.Arc(circle.Number(At) ?? default, circle.Get(Radius))], IsClosed: true, value.Origin);
        }

        Point[]? points = value.Data switch
        {
            CaseTable box => Corners(Tables.Validate(box, [From, To], "a box")),
            List<CaseValue> and [{ Data: List<CaseValue> }, ..] => Kinds.List(Forms, Kinds.Position).Read(name, value),
            _ => null,
        };
        return points is null ? null
            : Stroke.Polyline(points) is { Length: > 0 } strokes ? new(strokes, points[0] == points[^1], value.Origin)
            : throw value.Origin.Error("a curve needs two different points.");
    }

    /// <summary>Returns a box as a closed polyline. A box without width or height is a segment.</summary>
    private static Point[] Corners(CaseTable box)
    {
        Point from = box.Get(From), to = box.Get(To);
        return from.X != to.X && from.Y != to.Y ? [from, new(to.X, from.Y), to, new(from.X, to.Y), from] : [from, to];
    }
}
