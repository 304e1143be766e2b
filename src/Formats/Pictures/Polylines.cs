using ScottPlot;
using SkiaSharp;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// A layer of a plot that draws many polylines in one colour and width. ScottPlot's own lines are an object each, which
/// is too slow for the edges of a mesh.
/// </summary>
internal sealed class Polylines(IEnumerable<Point[]> lines, Color color, float width) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var paint =
            new SKPaint { Color = color.ToSKColor(), StrokeWidth = width, IsAntialias = true, IsStroke = true };
        foreach (Point[] line in lines)
        {
            rp.Canvas.DrawPoints(SKPointMode.Polygon,
                Array.ConvertAll(line, point => Axes.GetPixel(new(point.X, point.Y)).ToSKPoint()), paint);
        }
    }
}
