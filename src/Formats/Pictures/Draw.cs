using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// The pictures that <c>kite</c> draws. Under MPI every rank must call, and all but the first get a blank.
/// </summary>
public static class Draw
{
    /// <summary>The fields at one instant, with the walls, the layer, the sources and the probes.</summary>
    public static Picture Fields(FieldSnapshot fields, string title = "", PictureStyle? style = null) =>
        FieldPicture.Draw(fields, null, title, style ?? fields.Model.Problem.Pictures) ?? Picture.Blank;

    /// <summary>A mode. Its vector is drawn a quarter of a period after its scalar, when it peaks.</summary>
    public static Picture Mode(Mode mode, string title = "", PictureStyle? style = null) =>
        FieldPicture.Draw(mode.Real, mode.Imaginary, title, style ?? mode.Real.Model.Problem.Pictures, isMode: true)
            ?? Picture.Blank;

    /// <summary>A mesh's regions and curves, its dual cells and its kites.</summary>
    public static Picture Mesh(Mesh mesh, string title = "mesh") => MeshPicture.Draw(mesh, title);
}
