using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>The ways in which a <c>Chart</c> draws a series of points.</summary>
internal enum SeriesStyle
{
    Line,
    Dashed,
    Markers,

    /// <summary>Open circles, large enough to hold a marker: for the exact values beside computed ones.</summary>
    Rings,
    LineAndMarkers,
    Stems,
}

/// <summary>
/// A plot of curves and points over two axes, such as a spectrum or a probe's signal. Callers add series and then draw
/// it. Points that are not finite, or not positive on a logarithmic axis, are left out.
/// </summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    private const int Buckets = 2000;

    private readonly List<(string? Label, double[] X, double[] Y, SeriesStyle Style, int Color)> series = [];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>
    /// Adds a series and returns this chart. A series without a label stays out of the legend, and series with the same
    /// <c>color</c> index share a colour.
    /// </summary>
    public Chart Add(string? label, IEnumerable<double> x, IEnumerable<double> y,
        SeriesStyle style = SeriesStyle.Line, int? color = null)
    {
        series.Add((label, [.. x], [.. y], style, color ?? series.Count));
        return this;
    }

    public Picture Draw()
    {
        Plot plot = PlotStyle.NewPlot(title, xLabel, yLabel);
        var shown = new List<Coordinates>();
        foreach (var (label, x, y, style, color) in series)
        {
            Coordinates[] points =
                [.. x.Zip(y, Place).Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))];
            points = style is SeriesStyle.Line or SeriesStyle.Dashed ? Envelope(points) : points;
            shown.AddRange(points);
            if (style == SeriesStyle.Stems && !LogY && points.Length > 0)
            {
                // Stems stand on y = 0, so the axis must reach it.
                shown.Add(new Coordinates(points[0].X, 0));
            }

            AddSeries(plot, label, points, style, PlotStyle.SeriesColor(color));
        }

        Fit(plot.Axes.Bottom, [.. shown.Select(point => point.X)], LogX);
        Fit(plot.Axes.Left, [.. shown.Select(point => point.Y)], LogY);
        AddStems(plot);
        plot.Axes.Right.MinimumSize = 30;
        if (series.Exists(one => !string.IsNullOrEmpty(one.Label)))
        {
            plot.ShowLegend(Edge.Right);
        }

        return Picture.Of(new Panel(plot, 900, 540));
    }

    private Coordinates Place(double x, double y) => new(LogX ? Math.Log10(x) : x, LogY ? Math.Log10(y) : y);

    private static void AddSeries(Plot plot, string? label, Coordinates[] points, SeriesStyle style, Color color)
    {
        var scatter = plot.Add.Scatter(points, color);
        scatter.LegendText = label ?? "";
        scatter.LineWidth = style is SeriesStyle.Line or SeriesStyle.Dashed or SeriesStyle.LineAndMarkers ? 1.6f : 0;
        scatter.LinePattern = style == SeriesStyle.Dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
        (scatter.MarkerShape, scatter.MarkerSize) = style switch
        {
            SeriesStyle.Line or SeriesStyle.Dashed when points.Length > 1 => (MarkerShape.None, 0),
            SeriesStyle.Rings => (MarkerShape.OpenCircle, 11),
            _ => (MarkerShape.FilledCircle, 6),
        };
    }

    private void AddStems(Plot plot)
    {
        double floor = LogY ? plot.Axes.Left.Min : 0;
        foreach (var (_, x, y, _, color) in series.Where(one => one.Style == SeriesStyle.Stems))
        {
            IEnumerable<Point[]> stems = x.Zip(y, Place).Where(top => double.IsFinite(top.X + top.Y))
                .Select(top => new Point[] { new(top.X, floor), new(top.X, top.Y) });
            plot.Add.Plottable(new Polylines(stems, PlotStyle.SeriesColor(color), 1.6f));
        }
    }

    /// <summary>Thins a long curve to the lowest and highest point of each stretch, which looks the same.</summary>
    private static Coordinates[] Envelope(Coordinates[] points) => points.Length <= 4 * Buckets ? points :
    [
        points[0],
        .. points.Chunk(points.Length / Buckets)
            .SelectMany(stretch =>
                new[] { stretch.MinBy(point => point.Y), stretch.MaxBy(point => point.Y) }.OrderBy(point => point.X)),
        points[^1],
    ];

    /// <summary>Sets an axis to span the values with a margin, also if they are all equal or there are none.</summary>
    private static void Fit(IAxis axis, double[] values, bool logarithmic)
    {
        var (low, high) = values.Length == 0 ? (0, 1) : (values.Min(), values.Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (logarithmic)
        {
            double margin = Math.Max(0.04 * (high - low), (0.5 - (high - low)) / 2);
            AxisTicks.Logarithmic(axis, low - margin, high + margin);
        }
        else
        {
            double margin = high - low > 1e-11 * size + 1e-290 ? 0.04 * (high - low) : size > 1e-290 ? 0.1 * size : 1;
            bool counts = high - low >= 2 && Array.TrueForAll(values, double.IsInteger);
            AxisTicks.Linear(axis, low - margin, high + margin, leastStep: counts ? 1 : 0);
        }
    }
}
