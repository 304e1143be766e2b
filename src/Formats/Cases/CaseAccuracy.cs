using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Meshes;
using KiteVerify.Formats.Meshes.Gmsh;
using KiteVerify.Formats.Shapes;

namespace KiteVerify.Formats.Cases;

/// <summary>
/// Reads from a case file what the adaptive search needs, which solves the case on ever finer discretizations until a
/// tolerance is met: that tolerance, and a way to mesh the geometry again.
/// </summary>
internal static class CaseAccuracy
{
    /// <summary>Returns the relative error that [method] asks for, or null if the case gives none.</summary>
    public static double? Tolerance(this CaseFile input) =>
        input.Root.Table(MethodKeys.Table).Number(MethodKeys.Tolerance);

    /// <summary>
    /// Returns a function that meshes the geometry again so that no curved edge turns by more than a given angle, in
    /// radians. Returns null if the case has neither shapes nor a Gmsh geometry file, but a finished mesh.
    /// </summary>
    public static Func<double?, Mesh>? Remesher(this CaseFile input)
    {
        if (input.Geometry is { } shapes)
        {
            return turn =>
                turn is null ? input.Problem.Mesh : shapes.Mesh(order: ShapeMesher.HighestOrder, turn: turn).Mesh;
        }

        if (input.Root.Table(MeshKeys.Table).Find(MeshKeys.File) is { } file && MeshFile.IsGeometry(file))
        {
            return turn => GmshMeshing.Finer(file, new() { Parameters = ParameterKeys.Bind(input.Root) }, turn);
        }

        return null;
    }
}
