using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>Things of one kind that are drawn over a field, with one entry in the legend.</summary>
/// <param name="Lines">Polylines. One of a single point is a marker.</param>
internal sealed record Mark(string Kind, Color Color, MarkerShape Shape, Point[][] Lines)
{
    private const int MostLabels = 12;

    /// <summary>Texts, each beside a point.</summary>
    public (string Text, Point At)[] Labels { get; init; } = [];

    /// <summary>All that a model has, or that lie in a slice of it. A new kind is one more entry.</summary>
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

    public LegendItem AddTo(Plot plot, Viewport view)
    {
        Coordinates[] points =
            [.. Lines.Where(line => line.Length == 1).Select(line => new Coordinates(line[0].X, line[0].Y))];
        plot.Add.Plottable(new Polylines(Lines.Where(line => line.Length > 1), Color, 3));
        plot.Add.Markers(points, Shape, 11, Color);
        foreach (var (text, at) in Labels)
        {
            // Toward the middle, so that it stays inside.
            var (right, up) = (view.ToPixel(at).X < 0.75 * view.Width, view.ToPixel(at).Y > 24);
            var label = plot.Add.Text(Problems.Definition.Names.Printable(text, 20), at.X, at.Y);
            (label.LabelFontSize, label.LabelFontColor, label.LabelBackgroundColor) =
                (12, Color, Colors.White.WithAlpha(0.6));
            label.LabelAlignment = right ? Alignment.MiddleLeft : Alignment.MiddleRight;
            (label.OffsetX, label.OffsetY) = (right ? 8 : -8, up ? -10 : 10);
        }

        return new()
        {
            LabelText = Kind,
            LineColor = Color,
            LineWidth = points.Length < Lines.Length ? 3 : 0,
            MarkerStyle = new(points.Length > 0 ? Shape : MarkerShape.None, 11, Color) { LineWidth = 1 },
        };
    }

    private static Point[] Shown(Point at, Slice? slice) =>
        slice is null ? [at] : slice.Holds(at) ? [slice.Flatten(at)] : [];

    private static IEnumerable<Point[]> Along(Mesh mesh, Slice? slice, IEnumerable<int> edges)
    {
        if (slice is not null)
        {
            return edges.SelectMany(slice.Trace);
        }

        var complexes = new Complexes(mesh);
        return edges.Select(edge => complexes.Trace(complexes.PrimalEdge(edge)));
    }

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
