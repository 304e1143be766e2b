using KiteVerify.CellMethod.Fields;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws a field or a mode in colours, with a colour bar. A plane problem is shown whole, and a 3D one on a slice
/// through its mesh. The picture's style chooses a component or the length of a vector, signed or absolute.
/// </summary>
internal static class FieldPicture
{
    /// <summary>
    /// Draws a function of plane fields. The fields must hold every cell, so under MPI gather them first.
    /// </summary>
    public static Picture Draw(
        ICellFields fields, string title, string barLabel, Func<FieldValue, double> select, string? lengthUnit = null)
    {
        var scene = new Scene(fields.Discretization.System) { LengthUnit = lengthUnit };
        return scene.Draw(scene.Paint((view, _) => Sample(fields, view, select)), title, barLabel);
    }

    /// <summary>
    /// Draws fields in a style, with the model's sources, probes and other marks. Every MPI rank must call this. Rank 0
    /// gets the picture, and the others get null.
    /// </summary>
    /// <param name="imaginary">
    /// The imaginary part of a complex field, which is used only when a magnitude is shown.
    /// </param>
    /// <param name="isMode">
    /// Whether the field is a mode, whose slice in 3D follows from the field itself and not from the sources.
    /// </param>
    public static Picture? Draw(
        FieldSnapshot real, FieldSnapshot? imaginary, string title, PictureStyle style, bool isMode = false)
    {
        Model model = real.Model;
        bool isSolid = model.Mesh.Dimension == 3;
        style = isSolid && isMode ? style with { Field = style.Field ?? model.Problem.Physics.VectorName } : style;
        Validate(model, style);
        ScaledField[] shown = Shown(model, style);
        bool absolute = IsAbsolute(shown, style);
        FieldSnapshot[] parts = absolute && imaginary is not null ? [real, imaginary] : [real];
        ICellFields[] whole =
            [.. parts.Select(part => CellFields.GatherToRoot(part.Cells, part.Communicator)).OfType<ICellFields>()];
        if (whole.Length == 0)
        {
            return null;
        }

        Func<CornerPoint, double>? inSolid = isSolid ? InSolid(whole, shown, real.Factor, absolute) : null;
        Slice? slice = null;
        if (inSolid is not null)
        {
            Slice? throughSource = isMode ? null : SliceChoice.ForDrive(model, style);
            slice = throughSource ?? SliceChoice.For(model.Mesh, style, inSolid);
        }

        var scene = Scene.Of(model, style, slice);
        Raster raster = scene.Paint((view, image) => slice is null
            ? InPlane(view, image)
            : Saturated(slice.Paint(view, inSolid!), isMode || style.Log ? [] : NearField.Zones(model), slice, view));
        return scene.Draw(raster, title, Scales.Label(Name(model, style), shown[0].Unit), style.Log);

        Raster InPlane(Viewport view, MirrorImage image)
        {
            Raster[] rasters = [..
                from fields in whole
                from field in shown
                select Sample(fields, view, value => real.Factor * field.Of(image.Of(value)))];
            return !absolute ? rasters[0] : rasters.Skip(1).Aggregate(
                rasters[0].Combine(rasters[0], (value, _) => Math.Abs(value)),
                (sum, next) => sum.Combine(next, double.Hypot));
        }
    }

    /// <summary>Refuses a style that does not fit its model, before any long work.</summary>
    public static void Validate(Model model, PictureStyle? style = null)
    {
        style ??= model.Problem.Pictures;
        Shown(model, style);
        SliceChoice.Validate(model.Mesh, style);
        MirrorImage.Unfold(model.System, style);
    }

    /// <summary>Returns the label of what is shown, such as "Ez", "|Ez|" or "|H|". Refuses an unknown field.</summary>
    public static string Name(Model model, PictureStyle style)
    {
        string name = style.Field ?? model.LeadingField.Name;
        return IsAbsolute(Shown(model, style), style) ? $"|{name}|" : name;
    }

    /// <summary>Evaluates a function of plane fields at the pixels of a view.</summary>
    public static Raster Sample(ICellFields fields, Viewport view, Func<FieldValue, double> select) =>
        new(fields.Discretization.System.Mesh, view, points =>
        {
            var sampler = new KiteSampler(fields, points);
            return (cell, corner, point) => select(sampler.Value(cell, corner, point));
        });

    public static bool IsSigned(Model model) =>
        !IsAbsolute(Shown(model, model.Problem.Pictures), model.Problem.Pictures);

    private static bool IsAbsolute(ScaledField[] shown, PictureStyle style) =>
        style.Magnitude || style.Log || shown.Length > 1;

    /// <summary>Returns the component that the style names, or all components if it names a vector such as E.</summary>
    private static ScaledField[] Shown(Model model, PictureStyle style)
    {
        string name = style.Field ?? model.LeadingField.Name;
        var vectors = model.Fields.GroupBy(field => field.Name[..^1]).Where(group => group.Count() > 1).ToList();
        IEnumerable<string> valid = [.. model.Problem.Physics.FieldNames, .. vectors.Select(vector => vector.Key)];
        return vectors.Find(vector => vector.Key == name)?.ToArray()
            ?? [model.Fields[Names.IndexOf("field", name, valid, style.FieldOrigin)]];
    }

    /// <summary>
    /// Clamps the raster, in place, to the largest magnitude found away from the point sources. A dipole's field grows
    /// as 1 / r³, and would leave all else white.
    /// </summary>
    private static Raster Saturated(Raster raster, (Point At, double Reach)[] dipoles, Slice slice, Viewport view)
    {
        double limit = 0, widest = (view.Max - view.Min).Length / 6;
        for (int pixel = 0; pixel < raster.Values.Length && dipoles.Length > 0; pixel += 7)
        {
            var (row, column) = Math.DivRem(pixel, view.Width);
            double size = Math.Abs(raster.Values[row, column]);
            Point at = slice.Lift(view.At(row, column));
            bool isFar = dipoles.All(dipole => (at - dipole.At).Length > Math.Min(dipole.Reach, widest));
            limit = size > limit && isFar ? size : limit;
        }

        return limit > 0 ? raster.Combine(raster, (value, _) => Math.Clamp(value, -limit, limit)) : raster;
    }

    /// <summary>
    /// Returns the function that evaluates what is shown at a point of a 3D mesh. It keeps the coefficients of the last
    /// cell, so it should be called cell by cell, and from one thread.
    /// </summary>
    /// <param name="parts">The real part of the fields, and perhaps the imaginary part.</param>
    private static Func<CornerPoint, double> InSolid(
        ICellFields[] parts, ScaledField[] shown, double factor, bool absolute)
    {
        var discretization = parts[0].Discretization;
        var kind = shown[0].Component.Kind;
        double[][] coefficients = Array.ConvertAll(parts, _ => new double[discretization.Element.Space(kind).Size]);
        int loadedCell = -1;
        return at =>
        {
            var tap = PointValue.Of(discretization, kind, at, factor);
            double sum = 0;
            for (int part = 0; part < parts.Length; part++)
            {
                if (loadedCell != at.Cell)
                {
                    parts[part].Read(kind, at.Cell, coefficients[part]);
                }

                var value = FieldValue.Of(kind, tap.From(coefficients[part]));
                foreach (ScaledField field in shown)
                {
                    sum += field.Of(value) * (absolute ? field.Of(value) : 1);
                }
            }

            loadedCell = at.Cell;
            return absolute ? Math.Sqrt(sum) : sum;
        };
    }
}
