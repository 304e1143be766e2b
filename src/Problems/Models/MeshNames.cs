using System.Globalization;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Finds a mesh's regions and curves by the name or the number that a user wrote. An unknown name is an input error,
/// reported at the given <see cref="Origin"/>.
/// </summary>
internal static class MeshNames
{
    /// <summary>
    /// The name that stands for every boundary edge without a condition of its own, and for all cells unless a region
    /// has this name.
    /// </summary>
    public const string Default = "default";

    public static bool IsDefaultRegion(this Mesh mesh, string name) =>
        name == Default && mesh.Regions.All(region => region.Name != name);

    public static int[] RegionCells(this Mesh mesh, string name, Origin origin) => mesh.IsDefaultRegion(name)
        ? [.. Enumerable.Range(0, mesh.CellCount)]
        : [.. Find([.. mesh.Regions.Select(region => (region.Name, region.Number, region.Cells))], name,
            "region", origin).Distinct()];

    public static CurveEdge[] CurveEdges(this Mesh mesh, string name, Origin origin, string? what = null) =>
        [.. Find([.. mesh.Curves.Select(curve => (curve.Name, curve.Number, curve.Edges))], name,
            what ?? mesh.CurveWord, origin).DistinctBy(edge => edge.Edge)];

    extension(Mesh mesh)
    {
        /// <summary>
        /// The word for a named set of facets in messages: "curve" in the plane and "surface" in space.
        /// </summary>
        public string CurveWord => mesh.Dimension == 3 ? "surface" : "curve";
    }

    /// <summary>Formats a point with as many coordinates as the mesh has dimensions.</summary>
    public static string Show(this Mesh mesh, Point at) => mesh.Dimension == 3 ? at.ToString(3) : at.ToString();

    /// <summary>
    /// Returns the curve of this name that the case gives by coordinates, or null if the name belongs to a curve of the
    /// mesh. It refuses a name that is in both, or in neither.
    /// </summary>
    public static PlainCurve? PlainCurve(this Problem problem, string name, Origin origin)
    {
        IReadOnlyList<Curve> own = problem.Mesh.Curves;
        bool inMesh = own.Any(curve => curve.Name == name || Text(curve.Number) == name);
        if (problem.Curves.TryGetValue(name, out PlainCurve? plain))
        {
            return inMesh
                ? throw plain.Origin.Error($"the mesh has a curve {Names.Quote(name)} too. Rename this one.")
                : plain;
        }

        if (!inMesh && problem.Curves.Count > 0)
        {
            throw origin.Error(
                Names.Unknown("curve", name, problem.Curves.Keys.Concat(own.Select(curve => curve.Label))));
        }

        // This call throws if the mesh has no such curve.
        problem.Mesh.CurveEdges(name, origin);
        return null;
    }

    private static IEnumerable<T> Find<T>(
        (string? Name, int Number, T[] Members)[] groups, string name, string what, Origin origin)
    {
        var found = Array.FindAll(groups, group => group.Name == name);
        if (found.Length == 0)
        {
            found = Array.FindAll(groups, group => Text(group.Number) == name);
        }

        return found.Length > 0
            ? found.SelectMany(group => group.Members)
            : throw origin.Error(groups.Length == 0
                ? $"unknown {what} {Names.Quote(name)}: the mesh names none. "
                    + $"Use '{Default}' for all of it, or add physical groups to the mesh."
                : Names.Unknown(what, name, groups.Select(group => group.Name ?? Text(group.Number))));
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
