using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// A rectangle of the plane, from Min to Max in mesh units, and the Width × Height pixels that show it in a picture. It
/// converts between the two.
/// </summary>
internal sealed record Viewport(Point Min, Point Max, int Width, int Height)
{
    private const int LeftMargin = 95;
    private const int TopMargin = 45;
    private const int BottomMargin = 60;

    /// <summary>
    /// Fits a view around a box, with a small margin. Both axes have the same scale, unless the box is so slender that
    /// it must be stretched to be seen.
    /// </summary>
    public static Viewport Around((Point Min, Point Max) box, int mostWidth, int mostHeight)
    {
        Point size = box.Max - box.Min, margin = new(Margin(size.X, size.Y), Margin(size.Y, size.X));
        size += 2 * margin;
        double scale = Math.Min(mostWidth / size.X, mostHeight / size.Y);
        return new(box.Min - margin, box.Max + margin, Pixels(scale * size.X), Pixels(scale * size.Y));

        static double Margin(double along, double across) => Math.Min(0.015 * Math.Max(along, across), 0.1 * along);
        static int Pixels(double exact) => Math.Max(140, (int)Math.Round(exact));
    }

    /// <summary>
    /// Returns a point's column and row. Pixel centres have whole coordinates, and row 0 is at the top.
    /// </summary>
    public Point ToPixel(Point point) =>
        new((point.X - Min.X) / (Max.X - Min.X) * Width - 0.5, (Max.Y - point.Y) / (Max.Y - Min.Y) * Height - 0.5);

    /// <summary>Returns the point at the centre of a pixel.</summary>
    public Point At(int row, int column) =>
        new(Min.X + (column + 0.5) / Width * (Max.X - Min.X), Max.Y - (row + 0.5) / Height * (Max.Y - Min.Y));

    public bool Holds(Point point) => point.X >= Min.X && point.X <= Max.X && point.Y >= Min.Y && point.Y <= Max.Y;

    /// <summary>
    /// Makes a panel whose data area is exactly this viewport, and which is wide enough for its title.
    /// </summary>
    public Panel NewPanel(string title, string? lengthUnit, int rightMargin, (string Right, string Up)? axes = null)
    {
        string unit = string.IsNullOrEmpty(lengthUnit) ? "" : $" [{lengthUnit}]";
        Plot plot = PlotStyle.NewPlot(title, (axes?.Right ?? "x") + unit, (axes?.Up ?? "y") + unit);
        int overhang = (Math.Min(10 * title.Length, 1600) - Width) / 2;
        int left = Math.Max(LeftMargin, overhang), right = Math.Max(rightMargin, overhang);
        plot.HideGrid();
        plot.Layout.Fixed(new PixelPadding(left, right, BottomMargin, TopMargin));
        AxisTicks.Linear(plot.Axes.Bottom, Min.X, Max.X, Math.Max(3, Width / 75));
        AxisTicks.Linear(plot.Axes.Left, Min.Y, Max.Y, Math.Max(3, Height / 60));
        return new(plot, left + Width + right, TopMargin + Height + BottomMargin);
    }
}
