using System.Runtime.InteropServices;
using ScottPlot;
using SkiaSharp;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// A layer of a plot that fills the viewport with the colours of an array of values, one for each pixel, and leaves NaN
/// transparent. It replaces ScottPlot's own heatmap, which colours every pixel again whenever a property is set, and so
/// takes half of a picture's time.
/// </summary>
/// <param name="values">The values, indexed by the row from the top and then by the column.</param>
/// <param name="low">The value at the first colour.</param>
/// <param name="high">The value at the last colour.</param>
internal sealed class PixelMap(Viewport view, double[,] values, IColormap colors, double low, double high)
    : IPlottable, IHasColorAxis
{
    /// <summary>
    /// The size of the palette. Its 1260 steps are too fine to see, and fall exactly on the colours of a ramp that has
    /// up to 8 of them, or 10.
    /// </summary>
    private const int Shades = 1261;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IColormap Colormap { get; set; } = colors;

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public ScottPlot.Range GetRange() => new(low, high);

    public void Render(RenderPack rp)
    {
        using var bitmap = new SKBitmap(view.Width, view.Height, SKColorType.Bgra8888, SKAlphaType.Premul);
        Colour(MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan()));
        rp.Canvas.DrawBitmap(bitmap, rp.DataRect.ToSKRect());
    }

    private void Colour(Span<uint> pixels)
    {
        uint[] palette = new uint[Shades];
        for (int shade = 0; shade < Shades; shade++)
        {
            palette[shade] = Colormap.GetColor((double)shade / (Shades - 1)).PremultipliedARGB;
        }

        double shadesPerUnit = (Shades - 1) / (high - low);
        ReadOnlySpan<double> flat = MemoryMarshal.CreateSpan(ref values[0, 0], values.Length);
        for (int pixel = 0; pixel < flat.Length; pixel++)
        {
            double shade = Math.Clamp((flat[pixel] - low) * shadesPerUnit, 0, Shades - 1);
            pixels[pixel] = double.IsNaN(shade) ? 0 : palette[(int)(shade + 0.5)];
        }
    }
}
