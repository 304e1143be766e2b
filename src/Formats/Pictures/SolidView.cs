using ScottPlot;
using SkiaSharp;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Renders faces of tetrahedra, shaded and with their edges, for the picture of a 3D mesh. It uses a parallel
/// projection with z up, and a depth buffer (z-buffer) to hide what lies behind.
/// </summary>
internal sealed class SolidView
{
    private const int Side = 480;
    private const int TitleHeight = 45;

    // The view is drawn at twice its size and scaled down, which smooths the edges.
    private const int Pixels = 2 * Side;
    private const int CurvedSteps = 6;

    private readonly Mesh mesh;
    private readonly Matrix3 rotation;
    private readonly Point centre;
    private readonly double scale;
    private readonly double[] depths = new double[Pixels * Pixels];
    private readonly SKColor[] colors = new SKColor[Pixels * Pixels];

    /// <summary>Makes an empty view.</summary>
    /// <param name="mesh">The mesh, which is scaled to fill the view.</param>
    /// <param name="eye">The direction from the mesh to the viewer.</param>
    public SolidView(Mesh mesh, Point eye)
    {
        this.mesh = mesh;
        Point toward = Unit(eye), right = Unit(Point.Along(2).Cross(eye));
        rotation = new(right, toward.Cross(right), toward);
        Point min = rotation * mesh.Vertices[0], max = min;
        foreach (Point point in mesh.Vertices.Concat(mesh.CurvedCells?.SelectMany(cell => cell?.Nodes ?? []) ?? []))
        {
            min = Point.Min(min, rotation * point);
            max = Point.Max(max, rotation * point);
        }

        centre = 0.5 * (min + max);
        scale = 0.86 * Pixels / Math.Max(max.X - min.X, max.Y - min.Y);
        Array.Fill(depths, double.NegativeInfinity);
        Array.Fill(colors, SKColors.White);
    }

    /// <summary>Clears the depth buffer, so that what is painted next hides all that came before.</summary>
    public void NewLayer() => Array.Fill(depths, double.NegativeInfinity);

    /// <summary>
    /// Paints a face, whose number is 4 × its cell + the vertex opposite it. A curved face is cut into flat triangles.
    /// </summary>
    public void Paint(int face, Color color)
    {
        // The face opposite a vertex is the side ξ₃ = 0 of the corner whose third axis points there.
        int cell = face / 4, steps = mesh.IsCurved(cell) ? CurvedSteps : 1;
        Sample At(int i, int j)
        {
            var (x, y) = ((double)i / steps, (double)j / steps);
            Point seen = scale * (rotation * mesh.Map(new(cell, face % 4 ^ 3, new(x, y))).Position - centre);
            return new(new(Pixels / 2 + seen.X, Pixels / 2 - seen.Y, seen.Z), new(x, y, 1 - x - y));
        }

        for (int j = 0; j < steps; j++)
        {
            for (int i = 0; i < steps - j; i++)
            {
                Paint(At(i, j), At(i + 1, j), At(i, j + 1), color);
                if (i + j + 1 < steps)
                {
                    Paint(At(i + 1, j), At(i + 1, j + 1), At(i, j + 1), color);
                }
            }
        }
    }

    /// <summary>
    /// Returns the view as the panel in a given column of a picture, with the coordinate axes drawn in a corner.
    /// </summary>
    public Panel ToPanel(string title, int column)
    {
        Plot plot = PlotStyle.NewPlot(title);
        plot.HideAxesAndGrid();
        plot.Axes.Title.IsVisible = true;
        plot.Layout.Fixed(new PixelPadding(0, 0, 0, TitleHeight));
        using var bitmap = new SKBitmap(Pixels, Pixels) { Pixels = colors };
        SKBitmap small = bitmap.Resize(new SKImageInfo(Side, Side), new SKSamplingOptions(SKFilterMode.Linear));
        plot.Add.ImageRect(new Image(small), new(0, Side, 0, Side));
        foreach (var (axis, name) in "xyz".Index())
        {
            Point origin = new(42, 38), along = rotation * Point.Along(axis), label = origin + 36 * along;
            plot.Add.Plottable(new Polylines([[origin, origin + 26 * along]], Colors.Black, 1.5f));
            plot.Add.Text($"{name}", label.X, label.Y).Alignment = Alignment.MiddleCenter;
        }

        plot.Axes.SetLimits(0, Side, 0, Side);
        return new(plot, Side, Side + TitleHeight, column * Side);
    }

    private static Point Unit(Point vector) => 1 / vector.Length * vector;

    private static (int First, int Last) Between(double a, double b, double c) => (
        Math.Max(0, (int)Math.Ceiling(Math.Min(a, Math.Min(b, c)))),
        Math.Min(Pixels - 1, (int)Math.Floor(Math.Max(a, Math.Max(b, c)))));

    /// <summary>
    /// Paints the pixels of a flat triangle at which it is nearer to the viewer than all painted before.
    /// </summary>
    private void Paint(Sample a, Sample b, Sample c, Color color)
    {
        Point toB = b.Pixel - a.Pixel, toC = c.Pixel - a.Pixel, normal = toB.Cross(toC);
        if (!(Math.Abs(normal.Z) > 1e-9))
        {
            return;
        }

        // The light comes from the viewer's upper left.
        double light = 0.55 + 0.45 * Math.Abs(Unit(normal).Dot(Unit(new(-0.3, -0.5, 1))));
        SKColor fill = color.MixedWith(Colors.Black, 1 - light).ToSKColor();
        SKColor line = color.MixedWith(Colors.Black, 1 - light / 3).ToSKColor();

        // A barycentric coordinate over its gradient is the distance from an edge. Small faces get thin lines.
        Point perColumn = 1 / normal.Z * (toC.Y * (b.Shares - a.Shares) - toB.Y * (c.Shares - a.Shares));
        Point perRow = 1 / normal.Z * (toB.X * (c.Shares - a.Shares) - toC.X * (b.Shares - a.Shares));
        double Width(int edge) => Math.Min(0.06, 0.9 * double.Hypot(perColumn[edge], perRow[edge]));
        var width = new Point(Width(0), Width(1), Width(2));
        var (left, right) = Between(a.Pixel.X, b.Pixel.X, c.Pixel.X);
        var (top, bottom) = Between(a.Pixel.Y, b.Pixel.Y, c.Pixel.Y);
        for (int row = top; row <= bottom; row++)
        {
            for (int column = left; column <= right; column++)
            {
                Point offset = new Point(column, row) - a.Pixel;
                double ofB = offset.CrossZ(toC) / normal.Z, ofC = toB.CrossZ(offset) / normal.Z;
                double depth = a.Pixel.Z + ofB * toB.Z + ofC * toC.Z;
                int pixel = row * Pixels + column;
                if (Math.Min(Math.Min(ofB, ofC), 1 - ofB - ofC) >= -1e-9 && depth > depths[pixel])
                {
                    Point inside = a.Shares + offset.X * perColumn + offset.Y * perRow - width;
                    depths[pixel] = depth;
                    colors[pixel] = inside is { X: > 0, Y: > 0, Z: > 0 } ? fill : line;
                }
            }
        }
    }

    /// <summary>
    /// A projected point of a face. <c>Pixel</c> holds its column, row and depth, and <c>Shares</c> its barycentric
    /// coordinates in the face.
    /// </summary>
    private readonly record struct Sample(Point Pixel, Point Shares);
}
