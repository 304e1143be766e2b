using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Lattices;
using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws the band diagram of a periodic structure: its frequencies along a path of wave vectors. The band gaps of each
/// polarization are shaded in that polarization's colour, and those common to all in gold.
/// </summary>
internal static class BandDiagram
{
    /// <summary>Draws the bands of one or more polarizations, which must share one path.</summary>
    public static Picture Draw(Bands[] all)
    {
        BandPath path = all[0].Path;
        Plot plot = PlotStyle.NewPlot(
            $"Bands of the {path.Zone.Kind} lattice", "Bloch vector",
                Scales.Label("frequency", all[0].Model.Scales.FrequencyUnit));
        foreach (var (index, bands) in all.Index())
        {
            string name = bands.Model.Problem.Physics.Name;
            Color color = PlotStyle.SeriesColor(3 * index);
            Shade(plot, bands.Gaps, color.WithAlpha(0.13), $"{name} gap");
            for (int band = 0; band < bands.Frequencies[0].Count; band++)
            {
                var line =
                    plot.Add.Scatter(path.Distances, [.. bands.Frequencies.Select(point => point[band])], color);
                line.LineWidth = 1.6f;
                line.MarkerSize = path.Points.Length > 80 ? 0 : 4;
                line.LegendText = band == 0 ? name : "";
            }
        }

        Shade(plot, all.Length > 1 ? Bands.CommonGaps(all) : [], Colors.Gold.WithAlpha(0.5), "common gap");
        double length = path.Distances[^1];
        plot.Axes.SetLimitsX(length > 0 ? 0 : -1, length > 0 ? length : 1);
        plot.Axes.Bottom.SetTicks(
            [.. path.Corners.Select((_, leg) => path.Distances[leg * path.PerLeg])],
                [.. path.Corners.Select(corner => corner.Label)]);
        plot.Axes.Bottom.TickLabelStyle.FontSize = 15;
        double top = all.Max(bands => bands.Frequencies.Max(point => point[^1]));
        AxisTicks.Linear(plot.Axes.Left, 0, top > 0 ? 1.03 * top : 1, leastStep: 0);
        plot.Axes.Right.MinimumSize = 30;
        plot.ShowLegend(Edge.Right);
        return Picture.Of(new Panel(plot, 900, 620));
    }

    private static void Shade(Plot plot, IReadOnlyList<BandGap> gaps, Color color, string label)
    {
        foreach (BandGap gap in gaps)
        {
            var span = plot.Add.VerticalSpan(gap.Low, gap.High, color);
            span.LineWidth = 0;
            span.LegendText = gap == gaps[0] ? label : "";
        }
    }
}
