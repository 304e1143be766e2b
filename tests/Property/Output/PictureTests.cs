using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Meshing;
using SkiaSharp;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Output;

public class PictureTests
{
    [Fact]
    public void TextIsDrawnInTheEmbeddedFont()
    {
        using SKBitmap titled = Decode(new Chart("λ₁ = ω² (µm⁻²)", "", "").Draw()),
            untitled = Decode(new Chart(" ", "", "").Draw());
        Assert.InRange(titled.Pixels.Count(IsDark) - untitled.Pixels.Count(IsDark), 80, 1000);

        // No installed font has this name, so the glyphs can only come from the assembly.
        Assert.Equal("KiteVerify Sans", ScottPlot.Fonts.Default);
        Assert.Equal("DejaVu Sans",
            ScottPlot.Fonts.FontResolvers[0].CreateTypeface(ScottPlot.Fonts.Default, false, false).FamilyName);
    }

    [Theory]
    [InlineData(0, 500)]
    [InlineData(3, 30)]
    public void EveryPixelShowsItsOwnSideOfAJump(int levels, int pixels) => AssertPixels(
        Refinement.Uniform(Example("two-material"), levels),
        pixels,
        at => Math.Max(Math.Abs(at.X - 0.5), Math.Abs(at.Y - 0.5)) - 0.5,
        at => at.X < 0.5 ? 0 : 3);

    [Fact]
    public void CurvedCellsFillTheDisk() => AssertPixels(Example("disk"), 600, at => at.Length - 1, _ => 0);

    [Fact]
    public void PositiveIsRedNegativeIsBlueAndUpIsUp()
    {
        Mesh mesh = MeshShapes.Rectangle(1, 1, 0.5);
        using SKBitmap picture =
            Decode(FieldPicture.Draw(Fields(mesh, (_, at) => 1e-20 * (at.Y - 0.5)), "", "Hz", value => value.Scalar));
        SKColor top = picture.GetPixel(300, 150), bottom = picture.GetPixel(300, 550);
        Assert.True(top.Red > top.Blue + 50 && bottom.Blue > bottom.Red + 50, $"{top} above {bottom}");
    }

    [Fact]
    public void TheFirstRowOfAMatrixIsAtTheTop()
    {
        using SKBitmap picture = Decode(SparsityPicture.Draw("C", 2, 2, [(0, 1)]));
        (int X, int Y)[] entries = [(200, 150), (500, 150), (200, 450), (500, 450)];
        Assert.Equal([false, true, false, false], entries.Select(at => IsDark(picture.GetPixel(at.X, at.Y))));
    }

    [Theory]
    [InlineData(false, 0.0, 0.0)]
    [InlineData(false, 1.0, 1.0000000000000002)]
    [InlineData(false, -1e-30, 1e-30)]
    [InlineData(false, 3e200, double.NaN)]
    [InlineData(true, 1e-300, 1e300)]
    [InlineData(true, 0.0, 5.0)]
    public void AChartShowsItsPointsAtAnyScale(bool logarithmic, double first, double second)
    {
        var chart = new Chart("", "x", "y") { LogY = logarithmic };
        using SKBitmap picture = Decode(chart.Add(null, [1, 2], [first, second], SeriesStyle.Markers).Draw());
        Assert.Contains(picture.Pixels, IsBlue);
    }

    [Fact]
    public void ALongCurveKeepsItsOneSpike()
    {
        double[] x = [.. Enumerable.Range(0, 200_001).Select(index => (double)index)];
        using SKBitmap picture =
            Decode(new Chart("", "x", "y").Add(null, x, x.Select(at => at == 77_777 ? 1.0 : 0)).Draw());
        Assert.Contains(picture.Pixels[..(picture.Width * 100)], IsBlue);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void OnlyTheDualAndKitePanelsShowDualEdges(int levels)
    {
        using SKBitmap picture = Decode(MeshPicture.Draw(Refinement.Uniform(Example("l-shape"), levels), "L"));
        ILookup<int, int> red = Enumerable.Range(0, picture.Width * picture.Height)
            .Where(index => picture.GetPixel(index % picture.Width, index / picture.Width) is var color
                && color.Red > color.Blue + 40)
            .ToLookup(index => 3 * (index % picture.Width) / picture.Width);
        Assert.Equal([false, true, true], Enumerable.Range(0, 3).Select(panel => red[panel].Count() > 1000));
    }

    private static SKBitmap Decode(Picture picture) => SKBitmap.Decode(picture.ToPng());

    private static bool IsDark(SKColor color) => color.Red + color.Green + color.Blue < 3 * 128;

    private static bool IsBlue(SKColor color) => color.Blue > color.Red + 60;

    private static ProjectedFields Fields(Mesh mesh, Func<int, Point, double> scalar) => new(
        new Discretization(WaveSystem.Uniform(mesh, Wall.Electric), Elements.Standard(mesh.Shape, 5)),
        (cell, at) => new(0, 0, scalar(cell, at)));

    /// <summary>
    /// Compares every pixel but those within a tenth of one from the outline with a quintic and a jump.
    /// </summary>
    private static void AssertPixels(Mesh mesh, int pixels, Func<Point, double> distance, Func<Point, double> jump)
    {
        var view = Viewport.Around(mesh.BoundingBox(), pixels, pixels) with { Width = pixels, Height = pixels };
        double[,] values = FieldPicture.Sample(Fields(
            mesh, (cell, at) => Quintic(at) + jump(mesh.Centre(cell))), view, value => value.Scalar).Values;
        double pixel = (view.Max.X - view.Min.X) / view.Width;
        for (int index = 0; index < values.Length; index++)
        {
            var (row, column) = Math.DivRem(index, view.Width);
            var at = new Point(view.Min.X + (column + 0.5) * pixel, view.Max.Y - (row + 0.5) * pixel);
            if (Math.Abs(distance(at)) > 0.1 * pixel)
            {
                Assert.Equal(distance(at) < 0 ? Quintic(at) + jump(at) : double.NaN, values[row, column], 0.005);
            }
        }

        static double Quintic(Point at) => Math.Pow(0.6 * at.X + 0.4 * at.Y, 5);
    }
}
