using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws the sparsity pattern of a matrix, with a dark square for each entry. In a large matrix a pixel stands for a
/// block, and is dark if the block has any entry.
/// </summary>
internal static class SparsityPicture
{
    private const int MostPixels = 560;

    public static Picture Draw(string title, int rows, int columns, IEnumerable<(int Row, int Column)> entries)
    {
        rows = Math.Max(rows, 1);
        columns = Math.Max(columns, 1);
        double scale = (double)MostPixels / Math.Max(rows, columns);
        var view = new Viewport(
            default, new(columns, rows), Math.Max(60, (int)(scale * columns)), Math.Max(60, (int)(scale * rows)));
        int height = Math.Min(rows, view.Height), width = Math.Min(columns, view.Width);
        double[,] filled = new double[height, width];
        foreach (var (row, column) in entries)
        {
            filled[(long)row * height / rows, (long)column * width / columns] = 1;
        }

        Panel panel = view.NewPanel(title, null, rightMargin: 30);
        Plot plot = panel.Plot;
        var map = plot.Add.Heatmap(filled);
        map.Colormap = new ColorRamp([Colors.White, Color.FromHex("#12306b")]);
        map.ManualRange = new(0, 1);
        map.Rectangle = new(0, columns, 0, rows);
        plot.Axes.Left.Range.Set(rows, 0);
        plot.Axes.Bottom.Label.Text = "column";
        plot.Axes.Left.Label.Text = "row";
        return Picture.Of(panel);
    }
}
