using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Composes a picture of a function on the domain, with its mirror images, or in 3D on a slice. <c>Paint</c> samples
/// the function, and <c>Draw</c> colours it and adds a colour bar, the walls, the borders between materials, hatching
/// on the perfectly matched layer (PML), and marks such as sources and probes.
/// </summary>
internal sealed class Scene
{
    private const int Decades = 5;
    private const int HatchPixels = 10;

    private static readonly Color HatchColor = Color.FromHex("#8c8c8c");
    private static readonly Color[] BlueToRed =
        Color.FromHex(["#12306b", "#3f83bf", "#a9cfe4", "#f7f6f4", "#f5b798", "#cf5246", "#6d0a22"]);

    private readonly WaveSystem system;
    private readonly IReadOnlyList<MirrorImage> images;
    private readonly Viewport view;
    private readonly Slice? slice;

    public Scene(WaveSystem system, IReadOnlyList<MirrorImage>? images = null, Slice? slice = null)
    {
        this.system = system;
        this.images = images ?? [MirrorImage.Itself];
        this.slice = slice;
        var (min, max) = slice?.Box ?? system.Mesh.BoundingBox();
        Point[] corners = [.. this.images.SelectMany(image => new[] { image.Place(min), image.Place(max) })];
        view = Viewport.Around((corners.Aggregate(Point.Min), corners.Aggregate(Point.Max)), 760, 600);
    }

    public string? LengthUnit { get; init; }

    public IEnumerable<Mark> Marks { get; init; } = [];

    /// <summary>
    /// Makes the scene of a model, with its marks, its unit of length and the images that the style asks for.
    /// </summary>
    public static Scene Of(Model model, PictureStyle style, Slice? slice) =>
        new(model.System, slice is null ? MirrorImage.Unfold(model.System, style) : null, slice)
        {
            LengthUnit = model.Problem.Units.Length,
            Marks = Mark.Of(model, slice),
        };

    /// <summary>
    /// Samples the whole scene. It calls <c>paint</c> for each mirror image, with the view reflected back onto the
    /// domain, and merges the results.
    /// </summary>
    public Raster Paint(Func<Viewport, MirrorImage, Raster> paint) => images
        .Select(image => paint(view with { Min = image.Origin(view.Min), Max = image.Origin(view.Max) }, image))
        .Aggregate((all, next) => all.Combine(next, (old, added) => double.IsNaN(old) ? added : old));

    /// <summary>
    /// Draws a field from blue through white to red. White is zero, or on a logarithmic scale five decades below the
    /// peak. A logarithmic scale changes the raster in place.
    /// </summary>
    public Picture Draw(Raster raster, string title, string barLabel, bool log = false)
    {
        var (low, high) = raster.Range() ?? (0, 0);
        low = Math.Min(low, 0);
        high = Math.Max(high, 0);
        bool signed = -low > 1e-9 * high;
        double largest = Math.Max(high, -low);
        high = largest > 1e-290 ? largest : 1;
        if (log)
        {
            high = Math.Log10(high);
            low = high - Decades;
            raster = raster.Combine(raster, (value, _) => Math.Max(low, Math.Log10(value)));
        }
        else
        {
            low = signed ? -high : 0;
        }

        return Draw(raster, new ColorRamp(signed ? BlueToRed : BlueToRed[3..]), (low, high), title, barLabel, log);
    }

    /// <summary>
    /// Draws positive values other than a field, such as a material's, from white at the least to blue.
    /// </summary>
    public Picture DrawLevels(Raster raster, string title, string barLabel)
    {
        var (low, high) = raster.Range() ?? (1, 1);
        var colors = new ColorRamp(BlueToRed[3], BlueToRed[2], BlueToRed[1]);
        return Draw(raster, colors, (high - low > 1e-9 * high ? low : 0, high), title, barLabel, log: false);
    }

    private Picture Draw(
        Raster raster, ColorRamp colors, (double, double) range, string title, string barLabel, bool log)
    {
        var (low, high) = range;
        title = slice is null ? title : $"{title}, on {slice.Name} {LengthUnit}".Trim(',', ' ');
        Panel panel = view.NewPanel(title, LengthUnit, rightMargin: 150, slice?.Axes);
        var map = new PixelMap(view, raster.Values, colors, low, high);
        panel.Plot.Add.Plottable(map);
        var bar = panel.Plot.Add.ColorBar(map);
        bar.Label = barLabel;
        bar.LabelStyle.FontSize = 15;
        bar.Width = 18;
        if (log)
        {
            AxisTicks.Logarithmic(bar.Axis, low, high);
        }
        else
        {
            AxisTicks.Linear(bar.Axis, low, high, Math.Max(4, view.Height / 60));
        }

        List<LegendItem> legend = system.Layer is { } layer ? [Hatch(panel.Plot, layer, raster)] : [];
        panel.Plot.Add.Plottable(new Polylines(Unfolded(Outline()), Colors.Black, 1));
        legend.AddRange(
            Marks.Select(mark => (mark with { Lines = [.. Unfolded(mark.Lines)] }).AddTo(panel.Plot, view)));
        return legend.Count == 0
            ? Picture.Of(panel)
            : Picture.Of(panel, PlotStyle.Legend(legend, panel.Width) with { Top = panel.Height });
    }

    private IEnumerable<Point[]> Unfolded(IEnumerable<Point[]> lines) =>
        from line in lines from image in images select Array.ConvertAll(line, image.Place);

    /// <summary>
    /// Draws diagonal lines over the painted pixels in the PML, and returns their entry for the legend.
    /// </summary>
    private LegendItem Hatch(Plot plot, MatchedLayer layer, Raster painted)
    {
        var box = system.Mesh.BoundingBox();
        Viewport domain = view with { Min = box.Min, Max = box.Max };
        double[,] hatch = new double[view.Height, view.Width];
        for (int pixel = 0; pixel < hatch.Length; pixel++)
        {
            var (row, column) = Math.DivRem(pixel, view.Width);
            bool drawn = (row + column) % HatchPixels == 0 && !double.IsNaN(painted.Values[row, column])
                && IsInLayer(row, column);
            hatch[row, column] = drawn ? 1 : double.NaN;
        }

        plot.Add.Plottable(new PixelMap(view, hatch, new ColorRamp(HatchColor, HatchColor), 0, 1));
        return new() { LabelText = "PML (hatched)", LineColor = HatchColor, LineWidth = 1 };

        bool IsInLayer(int row, int column)
        {
            for (int image = 0; image < images.Count; image++)
            {
                Point at = images[image].Origin(view.At(row, column));
                if (domain.Holds(at) && layer.Depth(at) > 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Returns the lines of all walls and of all borders between different materials.</summary>
    private IEnumerable<Point[]> Outline()
    {
        var twins = system.Mesh.Twins;
        int corners = system.Mesh.Shape.Corners;
        bool IsBorder(int edge, int twin) =>
            system.Across(edge) < 0 || system.Media[edge / corners] != system.Media[twin / corners];
        if (slice is not null)
        {
            return Enumerable.Range(0, twins.Length)
                .Where(facet => twins[facet] < facet && IsBorder(facet, twins[facet]))
                .SelectMany(slice.Trace);
        }

        var complexes = new Complexes(system.Mesh);
        return complexes.Borders(IsBorder).Select(complexes.Trace);
    }
}
