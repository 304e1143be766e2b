using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Chooses the plane on which a 3D field is drawn, as far as the case leaves it open. Candidates are ordered from the
/// most central and widest, and the first is taken on which the field does not nearly vanish: its sum of squares there
/// must be at least a quarter of the best candidate's.
/// </summary>
internal static class SliceChoice
{
    private const int Samples = 16;
    private const int MostPoints = 1000;

    private static readonly string[] Axes = ["x", "y", "z"];

    // The candidates lie at these shares of the extent along an axis.
    private static readonly double[] Shares = [0.5, 0.25, 0.4];

    /// <summary>Refuses a plane that does not fit the mesh.</summary>
    public static void Validate(Mesh mesh, PictureStyle style)
    {
        if (style is { Cut: null, CutAt: null })
        {
            return;
        }

        int axis = mesh.Dimension == 3
            ? Names.IndexOf("axis to cut across", style.Cut ?? "", Axes, style.CutOrigin)
            : throw style.CutOrigin.Error("the mesh lies in the plane, so there is nothing to cut. Remove cut.");
        var (min, max) = mesh.BoundingBox();
        if (style.CutAt is { } at && !(Math.Abs(2 * at - min[axis] - max[axis]) <= (1 + 1e-7) * (max - min)[axis]))
        {
            throw style.CutOrigin.Error($"the cut misses the mesh, which spans {mesh.Show(min)} to {mesh.Show(max)}. "
                + "Positions are in mesh units.");
        }
    }

    /// <summary>Chooses the plane by sampling the function that is to be shown.</summary>
    public static Slice For(Mesh mesh, PictureStyle style, Func<CornerPoint, double> function) => Best(
        mesh,
        style,
        null,
        slice => slice.Paint(new(slice.Box.Min, slice.Box.Max, Samples, Samples), function)
            .Values.Cast<double>().Where(double.IsFinite).Sum(value => value * value));

    /// <summary>
    /// Chooses a plane through a run's first source, or else its initial field, so that all pictures of the run share
    /// one plane. Returns null if the run has neither.
    /// </summary>
    public static Slice? ForDrive(Model model, PictureStyle style)
    {
        Mesh mesh = model.Mesh;
        Source? first = model.Sources.Count > 0 ? model.Sources[0] : null;
        if (first is null && model.Initial is null)
        {
            return null;
        }

        Point[] points =
            [.. Outlines.Of(mesh, first?.Support ?? new RegionSupport([.. Enumerable.Range(0, mesh.CellCount)]))];
        Func<Point, FieldValue>? shape = first is null ? model.Initial : (first as SeparableSource)?.Shape;
        double Square(Point at) => shape is null ? 1 : Math.Pow(model.LeadingField.Of(shape(at)), 2);
        return Best(
            mesh,
            style,
            first is null ? null : (points.Aggregate(Point.Min), points.Aggregate(Point.Max)),
            slice => points.Where((_, index) => index % (points.Length / MostPoints + 1) == 0)
                .Select(at => Square(slice.Lift(slice.Flatten(at)))).Where(double.IsFinite).Sum());
    }

    /// <summary>
    /// Returns the first candidate with enough weight. A flat source is cut across, to show the waves that leave it.
    /// </summary>
    /// <param name="through">The box that the plane must pass through, or null for the whole mesh.</param>
    private static Slice Best(Mesh mesh, PictureStyle style, (Point, Point)? through, Func<Slice, double> weight)
    {
        Validate(mesh, style);
        var box = mesh.BoundingBox();
        var (min, max) = through ?? box;
        Point extent = box.Max - box.Min;
        int[] axes = style.Cut is { } cut ? [Array.IndexOf(Axes, cut)] :
        [
            .. from axis in Enumerable.Range(0, 3).Reverse()
               where (max - min)[axis] >= 1e-6 * (max - min).Length
               orderby Math.Round(extent[axis] / extent.Length, 2)
               select axis,
        ];
        Slice[] candidates = style.CutAt is { } at ? [new(mesh, box, axes[0], at)] :
        [
            .. from share in Shares
               from axis in axes
               select new Slice(mesh, box, axis, double.Lerp(min[axis], max[axis], share)),
        ];
        double[] weights = Array.ConvertAll(candidates, candidate => weight(candidate));
        return candidates[Array.FindIndex(weights, one => one >= 0.25 * weights.Max())];
    }
}
