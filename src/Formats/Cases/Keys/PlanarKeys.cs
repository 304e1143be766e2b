using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>Finds what is <see cref="PlanarOnly"/> in a case, so that its refusal names the line.</summary>
internal static class PlanarKeys
{
    /// <summary>A table that tetrahedra lack is refused as such, not for a third coordinate in it.</summary>
    public static bool AwaitsMesh(string table) => PlanarOnly.All.Any(feature => feature.Key == table);

    public static void Refuse(CaseTable root, Mesh mesh)
    {
        foreach (PlanarOnly feature in PlanarOnly.All)
        {
            if (Asked(root, CaseKeys.All, feature.Key?.Split('.') ?? []) is { } value)
            {
                feature.Refuse(mesh, value.Origin);
            }
        }

        if (root.Table(MethodKeys.Table) is var method && method.Has(MethodKeys.Polarization))
        {
            PlanarOnly.Polarization.Refuse(mesh, method.OriginOf(MethodKeys.Polarization));
        }
    }

    /// <summary>Shapes make their own mesh, so only a third coordinate shows that a solid is meant.</summary>
    public static void RefuseSolidShapes(CaseTable root)
    {
        if (Array.Find(["from", "to"], name => Asked(root, CaseKeys.All, [GeometryKeys.Table.Name, name])?.Data
            is List<CaseValue> { Count: 3 }) is not null)
        {
            throw PlanarOnly.Shapes.Refusal(root.OriginOf(GeometryKeys.Table));
        }
    }

    private static CaseValue? Asked(CaseTable table, IReadOnlyList<Key> keys, string[] path)
    {
        if (path.Length == 0 || !table.Entries.TryGetValue(path[0], out CaseValue? value))
        {
            return null;
        }

        Key key = keys.First(known => known.Name == path[0]);
        return path.Length > 1 ? value.Data is CaseTable inner ? Asked(inner, key.Kind.Keys!, path[1..]) : null
            : key.Default is { } plain
                && value.ToToml().Equals(new CaseValue(plain, default).ToToml(), StringComparison.OrdinalIgnoreCase)
                ? null
            : value;
    }
}
