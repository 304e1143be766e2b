using KiteVerify.Formats.Files;
using SkiaSharp;

namespace KiteVerify.Formats.Pictures;

/// <summary>A finished picture of a field, a mesh or a chart, held in memory as a PNG file.</summary>
public sealed class Picture
{
    /// <summary>
    /// This is the highest of zlib's fast levels. Its default of 6 takes twice as long for a slightly smaller file.
    /// </summary>
    private const int ZlibLevel = 3;

    private readonly byte[] png;

    private Picture(byte[] png) => this.png = png;

    /// <summary>The empty picture that MPI ranks other than the first get. Saving it does nothing.</summary>
    internal static Picture Blank { get; } = new([]);

    /// <summary>Returns a copy of the bytes of the PNG file.</summary>
    public byte[] ToPng() => [.. png];

    /// <summary>Writes the picture as a PNG file, whole or not at all.</summary>
    public void Save(string path)
    {
        if (this != Blank)
        {
            AtomicFile.Write(path, png);
        }
    }

    /// <summary>Renders panels at their places, and disposes of them.</summary>
    internal static Picture Of(params Panel[] panels)
    {
        int width = panels.Max(panel => panel.Left + panel.Width),
            height = panels.Max(panel => panel.Top + panel.Height);
        using var surface = SKSurface.Create(new SKImageInfo(width, height));
        surface.Canvas.Clear(SKColors.White);
        foreach (Panel panel in panels)
        {
            using ScottPlot.Plot plot = panel.Plot;
            using var part = SKSurface.Create(new SKImageInfo(panel.Width, panel.Height));
            plot.Render(part.Canvas, panel.Width, panel.Height);
            surface.Canvas.DrawSurface(part, panel.Left, panel.Top);
        }

        // The picture is opaque, so the file needs no alpha channel.
        using SKPixmap painted = surface.PeekPixels();
        using SKPixmap pixels = painted.WithAlphaType(SKAlphaType.Opaque);
        using SKData encoded = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, ZlibLevel))!;
        return new(encoded.ToArray());
    }
}

/// <summary>A plot and its place in a picture, in pixels.</summary>
internal sealed record Panel(ScottPlot.Plot Plot, int Width, int Height, int Left = 0, int Top = 0);
