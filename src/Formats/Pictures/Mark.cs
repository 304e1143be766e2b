using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// The annotations of one kind that are drawn over a picture of a field, such as all sources or all probes. They share
/// a colour and one entry in the legend.
/// </summary>
/// <param name="Lines">The polylines, in mesh units. A polyline of a single point is drawn as a marker.</param>
/// <param name="Kind">The name in the legend.</param>
internal sealed record Mark(string Kind, Color Color, MarkerShape Shape, Point[][] Lines)
{
    private const int MostLabels = 12;

    /// <summary>The texts that are written, each beside a point.</summary>
    public (string Text, Point At)[] Labels { get; init; } = [];

    /// <summary>
    /// Returns the marks of a model's flux curves, sources, ports and probes; in 3D, of those that meet the slice. A
    /// new kind of mark is one more entry in the list below.
    /// </summary>
    public static IEnumerable<Mark> Of(Model model, Slice? slice = null)
    {
        (string Name, Point At)[] probes = [.. model.Problem.Probes.SelectMany(
            probe => Shown(probe.At, slice), (probe, at) => (probe.Name, at))];
        IEnumerable<SourceSupport> sources =
            model.Sources.Except(model.Incident?.Sources ?? model.Ports?.Sources ?? [])
                .Select(source => source.Support).Distinct();
        (string Name, Point[] Ends)[] ports = [.. (model.Ports?.Guides ?? []).Select(guide =>
            (guide.Port.Name, new[] { guide.Section.Start, guide.Section.At(guide.Section.Length) }))];
        IEnumerable<CurveEdge> flux = model.Mesh.Curves
            .Where(curve => model.Problem.Monitors?.Flux.Contains(curve.Label) == true)
            .SelectMany(curve => curve.Edges);
        Mark[] marks =
        [
            new("flux", Color.FromHex("#8a3fc7"), MarkerShape.None,
                [.. Along(model.Mesh, slice, flux.Select(edge => edge.Edge))]),
            new("source", Color.FromHex("#0c9a3c"), MarkerShape.FilledDiamond,
                [.. sources.SelectMany(one => Trace(model.Mesh, slice, one))]),
            new("port", Color.FromHex("#c77400"), MarkerShape.None, [.. ports.Select(port => port.Ends)])
            {
                Labels = [.. ports.Take(MostLabels)
                    .Select(port => (port.Name, port.Ends[1] + 0.2 * (port.Ends[0] - port.Ends[1])))],
            },
            new("probe", Colors.Black, MarkerShape.OpenCircle, [.. probes.Select(probe => new[] { probe.At })])
            {
                Labels = probes.Length <= MostLabels ? probes : [],
            },
        ];
        return marks.Where(mark => mark.Lines.Length > 0);
    }

    /// <summary>Draws the marks into a plot, and returns their entry for the legend.</summary>
    public LegendItem AddTo(Plot plot, Viewport view)
    {
        Coordinates[] points =
            [.. Lines.Where(line => line.Length == 1).Select(line => new Coordinates(line[0].X, line[0].Y))];
        plot.Add.Plottable(new Polylines(Lines.Where(line => line.Length > 1), Color, 3));
        plot.Add.Markers(points, Shape, 11, Color);
        foreach (var (text, at) in Labels)
        {
            // A label goes to the right of its point and above it, unless it would then leave the picture.
            bool right = view.ToPixel(at).X < 0.75 * view.Width, up = view.ToPixel(at).Y > 24;
            var label = plot.Add.Text(Problems.Definition.Names.Printable(text, 20), at.X, at.Y);
            label.LabelFontSize = 12;
            label.LabelFontColor = Color;
            label.LabelBackgroundColor = Colors.White.WithAlpha(0.6);
            label.LabelAlignment = right ? Alignment.MiddleLeft : Alignment.MiddleRight;
            label.OffsetX = right ? 8 : -8;
            label.OffsetY = up ? -10 : 10;
        }

        return new()
        {
            LabelText = Kind,
            LineColor = Color,
            LineWidth = points.Length < Lines.Length ? 3 : 0,
            MarkerStyle = new(points.Length > 0 ? Shape : MarkerShape.None, 11, Color) { LineWidth = 1 },
        };
    }

    /// <summary>Returns a point's place in the picture, or nothing if the point lies off the slice.</summary>
    private static Point[] Shown(Point at, Slice? slice) =>
        slice is null ? [at] : slice.Holds(at) ? [slice.Flatten(at)] : [];

    /// <summary>Returns the polylines of some edges, or in 3D the lines in which the slice meets those faces.</summary>
    private static IEnumerable<Point[]> Along(Mesh mesh, Slice? slice, IEnumerable<int> edges)
    {
        if (slice is not null)
        {
            return edges.SelectMany(slice.Trace);
        }

        var complexes = new Complexes(mesh);
        return edges.Select(edge => complexes.Trace(complexes.PrimalEdge(edge)));
    }

    /// <summary>
    /// Returns the outline of the place where a source acts: a point, a curve, a wall or a region's border.
    /// </summary>
    private static IEnumerable<Point[]> Trace(Mesh mesh, Slice? slice, SourceSupport support) => support switch
    {
        PointSupport point => Shown(point.At, slice).Chunk(1),
        CurveSupport curve => Along(mesh, slice, curve.Edges.Select(edge => edge.Edge)),
        DrivenWallSupport wall => Along(mesh, slice, wall.Edges),
        RegionSupport region when region.Cells.ToHashSet() is var cells => Along(mesh, slice, cells
            .SelectMany(cell => Enumerable.Range(cell * mesh.Shape.Corners, mesh.Shape.Corners))
            .Where(edge => mesh.Twins[edge] < 0 || !cells.Contains(mesh.Twins[edge] / mesh.Shape.Corners))),
        _ => [],
    };
}
