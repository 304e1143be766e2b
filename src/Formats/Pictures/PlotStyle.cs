using ScottPlot;
using SkiaSharp;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Creates ScottPlot plots with the fonts and colours that all pictures share. Text uses an embedded font, because
/// ScottPlot silently draws no text where no font is installed.
/// </summary>
internal static class PlotStyle
{
    private static readonly Lazy<string> FontName = new(RegisterFont);
    private static readonly ScottPlot.Palettes.Category10 Palette = new();

    public static Color SeriesColor(int index) => Palette.GetColor(index);

    public static Plot NewPlot(string title, string xLabel = "", string yLabel = "")
    {
        string font = FontName.Value;
        var plot = new Plot();
        plot.Font.Set(font);
        plot.Title(title, 16);
        plot.XLabel(xLabel, 15);
        plot.YLabel(yLabel, 15);
        plot.Legend.FontSize = 13;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Colors.Transparent;
        return plot;
    }

    /// <summary>
    /// Returns a strip of the given width in pixels that holds only a legend, to go under other panels.
    /// </summary>
    public static Panel Legend(IReadOnlyCollection<LegendItem> items, int width)
    {
        Plot plot = NewPlot("");
        plot.HideAxesAndGrid();
        plot.Layout.Frameless();
        plot.Legend.ManualItems.AddRange(items);
        plot.ShowLegend(Alignment.UpperCenter, Orientation.Horizontal);
        return new(plot, width, 50 + 24 * (items.Count / Math.Clamp(width / 130, 1, 6)));
    }

    private static string RegisterFont()
    {
        try
        {
            Fonts.FontResolvers.Insert(0, new EmbeddedFont());
            Fonts.Default = EmbeddedFont.Name;
            return EmbeddedFont.Name;
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                "pictures need Skia's native library, which kite brings for Linux (x64, arm64) and macOS only.", error);
        }
    }

    private sealed class EmbeddedFont : IFontResolver
    {
        public const string Name = "KiteVerify Sans";

        private readonly SKTypeface typeface =
            SKTypeface.FromStream(typeof(EmbeddedFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
            fontName == Name ? typeface : null;

        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
            CreateTypeface(fontName, false, false);
    }
}
