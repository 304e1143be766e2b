using System.Globalization;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>Finds a mesh's regions and curves by name or number.</summary>
internal static class MeshNames
{
    /// <summary>Stands for every boundary edge not named, and for all cells unless a region has this name.</summary>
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
        /// <summary>What a named set of facets is called.</summary>
        public string CurveWord => mesh.Dimension == 3 ? "surface" : "curve";
    }

    /// <summary>With as many coordinates as the mesh has.</summary>
    public static string Show(this Mesh mesh, Point at) => mesh.Dimension == 3 ? at.ToString(3) : at.ToString();

    /// <summary>Null if the name is that of one of the mesh's curves.</summary>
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
