using KiteVerify.Formats.Shapes;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [geometry] table of a case file. Such a case has no mesh file: it is "drawn", as [[shapes]]
/// in a box, and the program meshes the drawing with cells that suit the case's frequencies.
/// </summary>
internal static class GeometryKeys
{
    private static readonly Key<Point> From =
        new("from", Kinds.Position,
            "A corner of the box. With two lattice vectors it is absent: the cell is centred on the origin.");

    private static readonly Key<Point> To = new("to", Kinds.Position, "The opposite corner.");

    private static readonly Key<double> Spacing =
        new("h", Kinds.Positive, "The length of edges in vacuum. Absent: from the case's highest frequency.");

    public static Key<CaseTable> Table { get; } = new(
        "geometry",
        Tables.Single(From, To, Spacing),
        "In place of a mesh: the box that [shapes](shapes.md) are drawn in. The PML is added around it. "
        + "Its sides are the curves `left`, `right`, `bottom` and `top`.");

    public static bool IsDrawn(CaseTable root) => root.Has(Table) || root.Has(ShapeKeys.Table);

    /// <summary>Reads the box and the shapes, and returns a mesher for them. No mesh is made yet.</summary>
    /// <param name="root">The top-level table of a case that is drawn.</param>
    /// <param name="problem">The case's problem, complete but for its mesh.</param>
    public static ShapeMesher Read(CaseTable root, Problem problem)
    {
        MeshKeys.RequireNoDomain(root.Table(MeshKeys.Table));
        Shape[] shapes = [.. (root.Find(ShapeKeys.Table) ?? []).Select(ShapeKeys.Read)];
        CaseTable table = root.Find(Table) ?? new(root.OriginOf(ShapeKeys.Table));
        var drawing = new Drawing(ReadFrame(table, problem), shapes, table.Origin)
        {
            Device = problem.Monitors?.Ports?.Device ?? [],
        };
        if (Array.Find(shapes, shape => shape.IsHole && drawing.Device.Contains(shape.Name)) is { } hole)
        {
            throw hole.Origin.Error("a hole cannot be part of the device, since the reference run needs cells there. "
                + "Make it a region with a large sigma.");
        }

        double modes = Numbers(root, "eigen", "count").Concat(Numbers(root, "bands", "count"))
            .Append(EigenKeys.DefaultCount).Max();
        var sizes = new CellSizes(drawing, problem, table.Number(Spacing), Frequencies(root, problem), (int)modes);
        return new(drawing, sizes, problem.Order);
    }

    /// <summary>
    /// Reads the frame that shapes are drawn in: the unit cell of a lattice with two vectors, or else the given box,
    /// with a perfectly matched layer (PML) on those of the PML's sides that are not periodic.
    /// </summary>
    private static Frame ReadFrame(CaseTable table, Problem problem)
    {
        Point[] periods = [.. (problem.Periodic?.Vectors ?? []).Select(vector => new Point(vector.X, vector.Y))];
        if (problem.Periodic is { Vectors.Count: 0 } || problem.Pml is { IsRadial: true })
        {
            throw problem.Pml is { IsRadial: true } pml
                ? pml.Origin.Error("the PML of [geometry] goes around its box, so it cannot be radial. Remove shape.")
                : problem.Periodic!.Origin.Error(
                    "with [geometry], [periodic] needs its vectors, such as [[1, 0], [0, 1]].");
        }

        if (periods is [var first, var second])
        {
            return Cell(table, first, second, problem.Periodic!.Origin);
        }

        if (!table.Has(From) || !table.Has(To))
        {
            throw table.Origin.Error("shapes need a box: give from = [x, y] and to = [x, y] under [geometry].");
        }

        Point corner = Point.Min(table.Get(From), table.Get(To));
        Point size = Point.Max(table.Get(From), table.Get(To)) - corner;
        Point[] sides = [new(size.X, 0), new(0, size.Y)];
        if (!(Math.Min(size.X, size.Y) > 1e-6 * Math.Max(size.Length, corner.Length)))
        {
            throw table.OriginOf(To).Error("the box has no area: from and to must differ in both x and y.");
        }

        Point[] repeated = Array.FindAll(sides, side => periods.Any(period =>
            Math.Min((period - side).Length, (period + side).Length) <= 1e-9 * side.Length));
        if (repeated.Length < periods.Length)
        {
            throw problem.Periodic!.Origin.Error($"the lattice vector {periods[0]} must span the box, "
                + $"whose sides are {sides[0]} and {sides[1]}. Change it, or from and to.");
        }

        double Layer(string side, int index) =>
            problem.Pml is { } pml && pml.Sides.Contains(side)
                && !repeated.Contains(sides[index / 2]) ? pml.Thickness : 0;
        return new(corner, sides[0], sides[1]) { Periods = repeated, Layers = [.. Frame.Sides.Select(Layer)] };
    }

    /// <summary>
    /// Returns the unit cell of two lattice vectors, centred on the origin, with its sides in right-handed order.
    /// </summary>
    private static Frame Cell(CaseTable table, Point first, Point second, Origin lattice)
    {
        if (Array.Find([From, To], table.Has) is { } stray)
        {
            throw table.OriginOf(stray).Error(
                "with two lattice vectors the box is their cell, centred on the origin. Remove from and to.");
        }

        var (across, up) = first.CrossZ(second) > 0 ? (first, second) : (second, first);
        return across.CrossZ(up) > 1e-6 * across.Length * up.Length
            ? new(-0.5 * (across + up), across, up) { Periods = [across, up] }
            : throw lattice.Error("the two lattice vectors are parallel, so they span no cell. Change one.");
    }

    /// <summary>
    /// Returns the frequencies that the mesh must resolve: those at which results are asked for, or else the highest
    /// that the signals reach. An eigenvalue is ω², and is converted to a frequency.
    /// </summary>
    private static double[] Frequencies(CaseTable root, Problem problem)
    {
        double unit = new Scales(problem.Units, problem.Physics).Frequency / Math.Tau;
        double[] asked =
        [
            .. problem.Monitors?.Frequencies ?? [],
            .. problem.Monitors?.WholeField ?? [],
            .. Numbers(root, "ringdown", "band"),
            .. Numbers(root, "eigen", "frequency"),
            .. Numbers(root, "eigen", "near").Concat(Numbers(root, "eigen", "interval"))
                .Select(eigenvalue => unit * Math.Sqrt(Math.Max(eigenvalue, 0))),
        ];
        return asked.Any(frequency => frequency > 0) ? asked : [.. SignalKeys.HighestFrequencies(root)];
    }

    /// <summary>
    /// Returns the number or the list of numbers under a key of a top-level table; none if the key is absent.
    /// </summary>
    private static IEnumerable<double> Numbers(CaseTable root, string table, string key) =>
        (root.Entries.GetValueOrDefault(table)?.Data as CaseTable)?.Entries.GetValueOrDefault(key) is { } value
            ? (value.Data as List<CaseValue> ?? [value]).Select(item => Kinds.Number.Read(key, item))
            : [];
}
