using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Formats.Meshes.Gmsh;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Formats.Shapes;

/// <summary>A mesh that was made from a case's shapes, with the script that Gmsh made it from.</summary>
/// <param name="WithoutDevice">
/// The same cells, with the device's shapes replaced by the regions beneath them, for the reference run of a
/// transmission spectrum.
/// </param>
internal sealed record DrawnMesh(Mesh Mesh, string Script, Lazy<DrawnMesh>? WithoutDevice = null);

/// <summary>
/// Meshes the shapes of a case, at the case's cell sizes or at others. It finds the visible borders
/// (<c>Arrangement</c>), cuts them into edges (<c>Clearances</c>, <c>Skeleton</c>), finds the faces between them
/// (<c>Faces</c>), and has Gmsh fill those with triangles (<c>ShapeScript</c>). If that gives no valid mesh, it tries
/// again with shorter edges on the arcs.
/// </summary>
/// <param name="fieldOrder">The polynomial order of the case's fields.</param>
internal sealed class ShapeMesher(Drawing drawing, CellSizes sizes, int fieldOrder)
{
    public const int HighestOrder = 5;

    private const double MostCells = 2e6;

    // Each attempt multiplies the edges on arcs, and on the borders near them, by the next of these factors.
    private static readonly double[] Cautions = [1, 0.7, 0.5, 0.3, 0.15];

    private Arrangement? arrangement;

    /// <summary>Makes a mesh, or throws an <c>InputException</c> that names the shapes at fault.</summary>
    /// <param name="scale">A factor on all sizes, those that follow from curvature too.</param>
    /// <param name="order">
    /// The geometry order of curved cells, from 2 to 5. The default is the order of the fields.
    /// </param>
    /// <param name="turn">The most that an edge may turn by, in radians.</param>
    public DrawnMesh Mesh(double scale = 1, int? order = null, MeshReading? reading = null, double? turn = null)
    {
        if (sizes.Cells / (scale * scale) > MostCells)
        {
            throw drawing.Origin.Error(
                Invariant($"the mesh would have about {sizes.Cells / (scale * scale):G2} cells, ")
                + Invariant($"with h = {scale * sizes.Vacuum:G3} in vacuum, and shapes may have {MostCells:G1}. ")
                + "Check the units of lengths and frequencies, or give a larger h.");
        }

        if (GmshProgram.Locate() is null)
        {
            throw new InputException(GmshProgram.Missing(drawing.Origin.Place, "[geometry]"));
        }

        arrangement ??= new(drawing);
        ReportHidden(arrangement, reading?.Warn);
        var clearances = new Clearances(drawing, arrangement);
        int degree = Math.Clamp(order ?? fieldOrder, 2, HighestOrder);
        double bend = turn ?? Math.Min(scale, 1) * Math.PI / (degree < 4 ? 6 : 4);
        double Size(Border border) => scale * Math.Min(sizes.Of(border.Left), sizes.Of(border.Right));
        for (int attempt = 0; ; attempt++)
        {
            double caution = Cautions[attempt];
            var skeleton = new Skeleton(drawing.Frame, arrangement, border =>
                clearances.Along(border, Size(border), bend, caution));
            try
            {
                List<Face> faces = Faces.Of(skeleton, at => clearances.TooClose(at, clearances.Narrowest.Gap));
                string Script(bool withDevice) =>
                    ShapeScript.Write(drawing, skeleton, faces, filling =>
                        scale * sizes.Of(filling), degree, withDevice);
                DrawnMesh whole = Fill(Script(withDevice: true), reading);
                ReportGap(clearances.Narrowest, arrangement.Borders.Min(Size), reading?.Note);
                return whole with { WithoutDevice = new(() => Fill(Script(withDevice: false), null)) };
            }
            catch (InputException fault)
            {
                if (attempt == Cautions.Length - 1)
                {
                    var (gap, at) = clearances.Narrowest;
                    throw new InputException(
                        drawing.About(at, 2 * gap, Invariant($"leave only {gap:G2}, and no valid mesh was found. ")
                            + $"Widen that, or give a smaller h. The last try ended so: {fault.Message}"),
                        fault);
                }
            }
        }
    }

    private DrawnMesh Fill(string script, MeshReading? reading) =>
        new(GmshMeshing.Script($"{drawing.Origin.Place}", script, reading ?? new()), script);

    /// <summary>Refuses a drawing of which nothing is left, and warns of each shape that is not visible.</summary>
    private void ReportHidden(Arrangement visible, Action<string>? warn)
    {
        if (visible.Borders.Count == 0)
        {
            throw drawing.Origin.Error("holes cover the whole box. Put a shape with a region after them.");
        }

        HashSet<string> seen = [.. visible.Borders.SelectMany(border => new[] { border.Left.Name, border.Right.Name })];
        foreach (Shape shape in drawing.Shapes.Where(shape => !seen.Contains(shape.Name)))
        {
            warn?.Invoke(shape.Origin.Locate($"nothing of {Names.Quote(shape.Name)} is in the mesh: "
                + "it lies outside the box, or later shapes cover it."));
        }
    }

    /// <summary>Tells the user of a gap so narrow that it forces cells far below the smallest size asked for.</summary>
    private void ReportGap((double Gap, Point At) narrowest, double size, Action<string>? note)
    {
        if (narrowest.Gap < size / 20)
        {
            note?.Invoke(drawing.About(narrowest.At, 2 * narrowest.Gap, Invariant(
                $"leave only {narrowest.Gap:G2}, where cells could be {size:G2} long. That makes small cells.")));
        }
    }
}
