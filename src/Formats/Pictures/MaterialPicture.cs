using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws a model's materials, with its sources and probes marked: the permittivity ε, or in acoustics the speed of
/// sound. For a tensor it shows the mean of the diagonal, and in 3D it shows a slice.
/// </summary>
internal static class MaterialPicture
{
    public static Picture Draw(Model model, string title)
    {
        Physics physics = model.Problem.Physics;

        // The solver's "permittivity" belongs to its vector field and its "permeability" to its scalar. So for Ez the
        // true ε is the scalar's, and in acoustics the two give the speed as 1 / √(εμ).
        double Value(Medium medium, Point at)
        {
            Matrix3 tensor = medium.Permittivity.At(at);
            double ofVector = (tensor.XX + tensor.YY + (physics.Dimension - 2) * tensor.ZZ) / physics.Dimension;
            double ofScalar = medium.Permeability.At(at).ZZ;
            return physics == Physics.Acoustics ? model.Scales.Speed / Math.Sqrt(ofVector * ofScalar)
                : physics == Physics.Ez ? ofScalar : ofVector;
        }

        double At(CornerPoint at) => Value(model.System.Media[at.Cell], model.Mesh.Map(at).Position);
        PictureStyle style = model.Problem.Pictures;
        Slice? slice = model.Mesh.Dimension == 3 ? SliceChoice.For(model.Mesh, style, at => At(at) - 1) : null;
        var scene = Scene.Of(model, style, slice);
        Raster raster = scene.Paint((view, _) => slice?.Paint(view, At)
            ?? new(model.Mesh, view, points => (cell, corner, point) => At(new(cell, corner, points[point]))));
        string label = physics == Physics.Acoustics ? Scales.Label("sound speed", model.Problem.Units.IsSI ? "m/s" : "")
            : "permittivity ε";
        return scene.DrawLevels(raster, title, label);
    }
}
