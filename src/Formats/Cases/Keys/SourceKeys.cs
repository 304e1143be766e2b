using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [[sources]] tables of a case file. Each places currents, or in acoustics forces and volume
/// injection, at a point, on a curve or surface, or in a region.
/// </summary>
internal static class SourceKeys
{
    private static readonly Key<Point> At = new("at", Kinds.Place, "For a point source.");

    private static readonly Key<string> Curve =
        new("curve", CurveKeys.Curve, "For a source per unit length of a curve.");

    private static readonly Key<string> Surface =
        new("surface", Kinds.Group, "In 3D, for a source per unit area of a surface. `curve` means the same there.");

    private static readonly Key<string> Region =
        new("region", Kinds.Group, "For a source per unit area or volume of a region; `default` is the whole mesh.");

    private static readonly Key<Formula>[] Components =
    [
        .. from physics in Physics.All
        from part in physics.Currents
        select new Key<Formula>(part.Name, Kinds.InSpaceAndTime, Meaning(part, physics)),
    ];

    public static Key<CaseTable[]> Table { get; } = new(
        "sources",
        Tables.Repeated([At, Curve, Surface, Region, .. Components, SignalKeys.Signal]),
        "Each has one of `at`, `curve`, `surface` and `region`, and at least one component. "
        + "In 3D those are Jx, Jy, Jz, Mx, My and Mz.");

    /// <summary>Yields one current for each component that a source's table gives.</summary>
    public static IEnumerable<Current> Read(CaseTable table, Physics physics)
    {
        bool isSolid = physics.Dimension == 3;
        if (!isSolid && table.Has(Surface))
        {
            throw table.OriginOf(Surface).Error(
                "the mesh lies in the plane, so it has no surfaces. Give a curve or a region.");
        }

        Key place = isSolid ? table.OneOf(At, Surface, Curve, Region) : table.OneOf(At, Curve, Region);
        Point at = table.Number(At) ?? default;
        Key<Formula>[] given = Array.FindAll(Components, table.Has);
        if (given.Length == 0)
        {
            throw table.Origin.Error(
                $"a source needs a component. For {physics.Name}: "
                + $"{string.Join(", ", physics.Currents.Select(part => part.Name))}.");
        }

        foreach (Key<Formula> key in given)
        {
            Excitation value = SignalKeys.Excitation(table.Get(key), table);
            Current current = place switch
            {
                _ when place == Region => Current.InRegion(table.Get(Region), key.Name, value),
                Key<string> curve => Current.OnCurve(table.Get(curve), key.Name, value),
                _ when isSolid => Current.AtPoint(at.X, at.Y, at.Z, key.Name, value),
                _ => Current.AtPoint(at.X, at.Y, key.Name, value),
            };

            // Messages point at the source's place, unless the component is not one that this physics lists.
            current.Origin = table.OriginOf(physics.Currents.Any(part => part.Name == key.Name) ? place : key);
            yield return current;
        }
    }

    /// <summary>Returns the description of a component's key for the manual.</summary>
    private static string Meaning(Component part, Physics physics)
    {
        string what = part.Name[0] switch
        {
            'J' => "Electric current",
            'M' => "Magnetic current",
            'F' => "Force",
            _ => "Volume injection rate",
        };
        string direction = part.Slot != Slot.Tangent ? ""
            : part.Name[^1] == 't' ? " along the curve" : " toward the right of the curve";
        return $"{what}{direction}, for {physics.Name}; in SI, {part.Unit} in a region.";
    }
}
