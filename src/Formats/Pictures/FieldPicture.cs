using KiteVerify.CellMethod.Fields;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Pictures;

/// <summary>A field or a mode, with a colour bar.</summary>
internal static class FieldPicture
{
    /// <summary>The fields must hold every cell: gather them first.</summary>
    public static Picture Draw(
        ICellFields fields, string title, string barLabel, Func<FieldValue, double> select, string? lengthUnit = null)
    {
        var scene = new Scene(fields.Discretization.System) { LengthUnit = lengthUnit };
        return scene.Draw(scene.Paint((view, _) => Sample(fields, view, select)), title, barLabel);
    }

    /// <summary>In a style, with the model's marks. Collective; null but on rank 0.</summary>
    /// <param name="imaginary">Counts in a magnitude.</param>
    /// <param name="isMode">Its plane follows from the field itself, not from what drives the model.</param>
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
        Slice? slice = inSolid is null ? null
            : (isMode ? null : SliceChoice.ForDrive(model, style)) ?? SliceChoice.For(model.Mesh, style, inSolid);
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

    /// <summary>"Ez", "|Ez|" or "|H|". Refuses an unknown field.</summary>
    public static string Name(Model model, PictureStyle style) =>
        (style.Field ?? model.LeadingField.Name) is var name && IsAbsolute(Shown(model, style), style)
            ? $"|{name}|" : name;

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

    private static ScaledField[] Shown(Model model, PictureStyle style)
    {
        string name = style.Field ?? model.LeadingField.Name;
        var vectors = model.Fields.GroupBy(field => field.Name[..^1]).Where(group => group.Count() > 1).ToList();
        IEnumerable<string> valid = [.. model.Problem.Physics.FieldNames, .. vectors.Select(vector => vector.Key)];
        return vectors.Find(vector => vector.Key == name)?.ToArray()
            ?? [model.Fields[Names.IndexOf("field", name, valid, style.FieldOrigin)]];
    }

    // A dipole's field grows as 1 / r³ and would leave all else white, so the colours end at what lies further off.
    private static Raster Saturated(Raster raster, (Point At, double Reach)[] dipoles, Slice slice, Viewport view)
    {
        double limit = 0, widest = (view.Max - view.Min).Length / 6;
        for (int pixel = 0; pixel < raster.Values.Length && dipoles.Length > 0; pixel += 7)
        {
            var (row, column) = Math.DivRem(pixel, view.Width);
            var (size, at) = (Math.Abs(raster.Values[row, column]), slice.Lift(view.At(row, column)));
            bool isFar = dipoles.All(dipole => (at - dipole.At).Length > Math.Min(dipole.Reach, widest));
            limit = size > limit && isFar ? size : limit;
        }

        return limit > 0 ? raster.Combine(raster, (value, _) => Math.Clamp(value, -limit, limit)) : raster;
    }

    private static Func<CornerPoint, double> InSolid(
        ICellFields[] parts, ScaledField[] shown, double factor, bool absolute)
    {
        var (discretization, kind) = (parts[0].Discretization, shown[0].Component.Kind);
        double[][] coefficients = Array.ConvertAll(parts, _ => new double[discretization.Element.Space(kind).Size]);
        int loaded = -1;
        return at =>
        {
            var tap = PointValue.Of(discretization, kind, at, factor);
            double sum = 0;
            for (int part = 0; part < parts.Length; part++)
            {
                if (loaded != at.Cell)
                {
                    parts[part].Read(kind, at.Cell, coefficients[part]);
                }

                var value = FieldValue.Of(kind, tap.From(coefficients[part]));
                foreach (ScaledField field in shown)
                {
                    sum += field.Of(value) * (absolute ? field.Of(value) : 1);
                }
            }

            loaded = at.Cell;
            return absolute ? Math.Sqrt(sum) : sum;
        };
    }
}
