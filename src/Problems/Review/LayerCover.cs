using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of outer walls that cut the perfectly matched layer (PML) short, so that a wave on its way into the layer
/// meets them well before the layer's back. A wall that runs along that way is harmless, since it is a plane of
/// symmetry or the side of a waveguide. A wall outside the layer is a part of the device.
/// </summary>
internal static class LayerCover
{
    /// <summary>From a wall at this depth, as a fraction of the layer's thickness, 4e-5 of a wave returns.</summary>
    private const double DeepEnough = 0.75;

    /// <summary>
    /// A wall faces the wave if the cosine between its normal and the way into the layer exceeds this.
    /// </summary>
    private const double Facing = 0.2;

    private static readonly double[] Shares = [0.1, 0.5, 0.9];

    public static IEnumerable<string> Find(Model model)
    {
        if (model.Layer is not { } layer)
        {
            return [];
        }

        Mesh mesh = model.Mesh;

        // The cosine is the change of depth over a short step along the normal, of this fraction of the thickness.
        const double Reach = 1e-3;
        Point[] exposed =
        [
            .. from edge in Enumerable.Range(0, mesh.Twins.Length)
               where mesh.Twins[edge] < 0 && model.System.Walls[edge] != Wall.Absorbing
               from share in Shares
               let at = mesh.Map(OrientedCurve.PointOn(mesh, edge, share)).Position
               let tangent = OrientedCurve.TangentOn(mesh, edge, share)
               let behind = at - Reach * layer.Thickness / tangent.Length * new Point(tangent.Y, -tangent.X)
               where layer.Depth(at) < DeepEnough && layer.Depth(at) - layer.Depth(behind) > Facing * Reach
               select at,
        ];
        return exposed.Length == 0 ? [] :
        [
            model.Problem.Pml!.Origin.Locate(
                $"the PML does not cover the boundary at {Wording.Position(exposed.MinBy(layer.Depth))}: "
                + "waves meet that wall before they are absorbed, and return. "
                + "Give the mesh the outline of the layer, a rectangle along the axes or a circle."),
        ];
    }
}
