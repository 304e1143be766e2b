using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Refuses, in a case with a 3D mesh, the features that exist only for plane meshes. <c>PlanarOnly</c> lists those
/// features, and this class finds their keys in the case file, so that the refusal names the line.
/// </summary>
internal static class PlanarKeys
{
    /// <summary>
    /// Returns whether a top-level table is validated only once the mesh is known. A table that tetrahedra do not
    /// support is then refused as such, and not for a third coordinate in it.
    /// </summary>
    public static bool AwaitsMesh(string table) => PlanarOnly.All.Any(feature => feature.Key == table);

    /// <summary>
    /// Throws an <c>InputException</c> if the mesh is 3D and the case asks for a feature of plane meshes.
    /// </summary>
    public static void Refuse(CaseTable root, Mesh mesh)
    {
        foreach (PlanarOnly feature in PlanarOnly.All)
        {
            if (Asked(root, CaseKeys.All, feature.Key?.Split('.') ?? []) is { } value)
            {
                feature.Refuse(mesh, value.Origin);
            }
        }

        CaseTable method = root.Table(MethodKeys.Table);
        if (method.Has(MethodKeys.Polarization))
        {
            PlanarOnly.Polarization.Refuse(mesh, method.OriginOf(MethodKeys.Polarization));
        }
    }

    /// <summary>
    /// Refuses a 3D box under [geometry]. Shapes make their own mesh, so only a third coordinate shows that a solid is
    /// meant.
    /// </summary>
    public static void RefuseSolidShapes(CaseTable root)
    {
        bool HasThreeCoordinates(string name) =>
            Asked(root, CaseKeys.All, [GeometryKeys.Table.Name, name])?.Data is List<CaseValue> { Count: 3 };
        if (HasThreeCoordinates("from") || HasThreeCoordinates("to"))
        {
            throw PlanarOnly.Shapes.Refusal(root.OriginOf(GeometryKeys.Table));
        }
    }

    /// <summary>
    /// Returns the value at a path of nested keys, or null if it is absent or only repeats the key's default.
    /// </summary>
    private static CaseValue? Asked(CaseTable table, IReadOnlyList<Key> keys, string[] path)
    {
        if (path.Length == 0 || !table.Entries.TryGetValue(path[0], out CaseValue? value))
        {
            return null;
        }

        Key key = keys.First(known => known.Name == path[0]);
        if (path.Length > 1)
        {
            return value.Data is CaseTable inner ? Asked(inner, key.Kind.Keys!, path[1..]) : null;
        }

        bool isDefault = key.Default is { } usual
            && value.ToToml().Equals(new CaseValue(usual, default).ToToml(), StringComparison.OrdinalIgnoreCase);
        return isDefault ? null : value;
    }
}
