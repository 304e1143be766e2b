using ScottPlot;
using static System.FormattableString;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws powers against direction, such as a far-field pattern, in a polar plot. The radius is in decibels: four rings
/// of 10 dB each, of which the outermost is the peak rounded up to a multiple of 5 dB.
/// </summary>
internal static class PolarChart
{
    private const int Rings = 4;
    private const double Step = 10;

    /// <summary>Draws one closed curve for each list of powers.</summary>
    /// <param name="curves">The powers at evenly spaced angles around the full circle, from +x toward +y.</param>
    public static Picture Draw(string title, (string Name, IReadOnlyList<double> Values)[] curves)
    {
        Plot plot = PlotStyle.NewPlot(title);
        double peak = curves.SelectMany(curve => curve.Values).Where(value => value > 0).DefaultIfEmpty(1).Max();

        // Adding 0.0 turns −0 into 0, for the label.
        double top = 5 * Math.Ceiling(2 * Math.Log10(peak) - 1e-3) + 0.0;
        static Point At(double radius, double degrees) =>
            radius * new Point(double.CosPi(degrees / 180), double.SinPi(degrees / 180));
        void Label(string text, Point at, Color color)
        {
            var label = plot.Add.Text(text, at.X, at.Y);
            label.LabelAlignment = Alignment.MiddleCenter;
            label.LabelFontSize = 13;
            label.LabelFontColor = color;
        }

        int[] rings = [.. Enumerable.Range(1, Rings)];
        int[] spokes = [.. Enumerable.Range(0, 12).Select(spoke => 30 * spoke)];
        Point[][] grid =
        [
            .. rings.Select(ring => Enumerable.Range(0, 181).Select(step => At(ring, 2 * step)).ToArray()),
            .. spokes.Select(angle => new[] { default, At(Rings, angle) }),
        ];
        plot.Add.Plottable(new Polylines(grid, Colors.LightGray, 1));
        foreach (var (index, (name, values)) in curves.Index())
        {
            double Radius(double value) => value > 0 ? Math.Max(0, Rings + (10 * Math.Log10(value) - top) / Step) : 0;
            Coordinates[] points = [.. values.Append(values[0])
                .Select((value, step) => At(Radius(value), 360.0 * step / values.Count))
                .Select(at => new Coordinates(at.X, at.Y))];
            var line = plot.Add.Scatter(points, PlotStyle.SeriesColor(index));
            line.LegendText = name;
            line.LineWidth = 1.6f;
            line.MarkerSize = 0;
        }

        foreach (int angle in spokes)
        {
            Label(Invariant($"{angle}°"), At(1.08 * Rings, angle), Colors.Black);
        }

        foreach (int ring in rings)
        {
            Label(Invariant($"{top - Step * (Rings - ring)} dB"), At(ring, 75), Colors.DimGray);
        }

        plot.HideAxesAndGrid();
        plot.Axes.Title.IsVisible = true;
        plot.Axes.SetLimits(-1.2 * Rings, 1.2 * Rings, -1.2 * Rings, 1.2 * Rings);
        plot.Axes.SquareUnits();
        plot.ShowLegend(Edge.Right);
        return Picture.Of(new Panel(plot, 900, 680));
    }
}
