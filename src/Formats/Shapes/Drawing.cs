using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Shapes;

/// <summary>One [[shapes]] table of a case file, with all its copies if it is an array.</summary>
/// <param name="Name">The name of its region, or of the wall around its hole.</param>
/// <param name="Size">The longest mesh edge that it asks for, if any.</param>
internal sealed record Shape(string Name, bool IsHole, IEnumerable<Figure> Figures, double? Size, Origin Origin);

/// <summary>What lies at a point of a drawing: a named region, or the void behind a named wall.</summary>
/// <param name="Beneath">The region that is there without the device, if the device covers the point.</param>
/// <param name="Zone">0 in the frame's box, and another number in each side and corner of the layer around it.</param>
internal readonly record struct Filling(string Name, bool IsVoid, int Zone = 0, string? Beneath = null);

/// <summary>
/// The geometry of a case that has no mesh file: shapes painted over each other in a frame, later ones on top. The
/// frame is a box, perhaps with an absorbing layer around it, or the unit cell of a lattice, around which shapes wrap.
/// A drawing tells what lies at each point, and <c>ShapeMesher</c> meshes it.
/// </summary>
internal sealed class Drawing
{
    public const string Background = "background";
    public const int MostFigures = 5000;

    private readonly List<(Figure Figure, Shape Shape)> painted = [];

    public Drawing(Frame frame, IReadOnlyList<Shape> shapes, Origin origin)
    {
        Frame = frame;
        Shapes = shapes;
        Origin = origin;
        foreach (Shape shape in shapes)
        {
            painted.AddRange(shape.Figures.SelectMany(figure => frame.Shifts(figure).Select(figure.Moved))
                .Take(MostFigures + 1).Select(figure => (figure, shape)));
            if (painted.Count > MostFigures)
            {
                throw shape.Origin.Error(
                    $"with their copies the shapes have over {MostFigures} parts, which is the limit."
                    + (frame.Periods.Count > 0 ? " A shape wraps around the cell, so it need not be larger." : ""));
            }
        }
    }

    public Frame Frame { get; }

    public IReadOnlyList<Shape> Shapes { get; }

    public Origin Origin { get; }

    /// <summary>
    /// The regions that make up the device: the shapes that the reference run of a transmission spectrum leaves out.
    /// </summary>
    public IReadOnlyList<string> Device { get; init; } = [];

    /// <summary>The segments and arcs of all outlines, covered ones included.</summary>
    public IEnumerable<Stroke> Strokes => painted.SelectMany(part => part.Figure.Border);

    /// <summary>
    /// The names of the background and then of the shapes' regions. The mesh numbers them in this order, from 1.
    /// </summary>
    public string[] Regions =>
        [.. Shapes.Where(shape => !shape.IsHole).Select(shape => shape.Name).Prepend(Background).Distinct()];

    /// <summary>The names of the frame's sides and then of the walls around holes.</summary>
    public string[] Walls => [.. Frame.Sides.Union(Shapes.Where(shape => shape.IsHole).Select(shape => shape.Name))];

    /// <summary>Returns what lies at a point. The layer continues whatever lies just inside the box.</summary>
    public Filling At(Point at)
    {
        if (Frame.Beyond(at) is { } side)
        {
            return new(side, IsVoid: true);
        }

        Point inBox = Frame.Clamp(at);
        Shape? top = painted.FindLast(part => part.Figure.Contains(inBox)).Shape;
        if (top is { IsHole: true })
        {
            return new(top.Name, IsVoid: true);
        }

        string? beneath = top is null || !Device.Contains(top.Name) ? null
            : painted.FindLast(part =>
                !part.Shape.IsHole && !Device.Contains(part.Shape.Name) && part.Figure.Contains(inBox))
                .Shape?.Name ?? Background;
        return new(top?.Name ?? Background, IsVoid: false, Frame.Zone(at), beneath);
    }

    /// <summary>
    /// Composes a message about the shapes whose borders pass within <c>reach</c> of a point, which ends with
    /// <c>finding</c> and names the line of the last such shape in the case file.
    /// </summary>
    public string About(Point at, double reach, string finding)
    {
        Point inBox = Frame.Clamp(at);
        Shape[] near =
        [
            .. painted.Where(part =>
                part.Figure.Border.Any(stroke => stroke.Distance(inBox) <= reach + 8 * Frame.Tolerance))
                .Select(part => part.Shape).Distinct(),
        ];
        List<string> parts =
            [.. near.Select(shape => $"shape {Shapes.ToList().IndexOf(shape) + 1} ({Names.Quote(shape.Name)})")];
        if (Frame.Lines.Any(line => line.Distance(at) <= reach + Frame.Tolerance))
        {
            parts.Add("the box's side");
        }

        return (near.LastOrDefault()?.Origin ?? Origin)
            .Locate($"at {at}, the borders of {string.Join(" and ", parts)} {finding}");
    }
}
