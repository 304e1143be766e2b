using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws the pictures of fields, modes and meshes that <c>kite</c> writes, for programs that use the library. Every MPI
/// rank must call the methods for fields and modes. Rank 0 gets the picture, and the others get a blank one whose
/// saving does nothing.
/// </summary>
public static class Draw
{
    /// <summary>
    /// Draws the fields at one instant, with the walls, the perfectly matched layer, the sources and the probes.
    /// </summary>
    public static Picture Fields(FieldSnapshot fields, string title = "", PictureStyle? style = null) =>
        FieldPicture.Draw(fields, null, title, style ?? fields.Model.Problem.Pictures) ?? Picture.Blank;

    /// <summary>
    /// Draws a mode. Its vector field is shown a quarter of a period after its scalar field, when the vector peaks.
    /// </summary>
    public static Picture Mode(Mode mode, string title = "", PictureStyle? style = null) =>
        FieldPicture.Draw(mode.Real, mode.Imaginary, title, style ?? mode.Real.Model.Problem.Pictures, isMode: true)
            ?? Picture.Blank;

    /// <summary>
    /// Draws a mesh's regions and curves, its dual cells and its kites. A kite is the part of a cell at one vertex, and
    /// a dual cell consists of the kites around a vertex.
    /// </summary>
    public static Picture Mesh(Mesh mesh, string title = "mesh") => MeshPicture.Draw(mesh, title);
}
