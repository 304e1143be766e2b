using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>[[sources]]</summary>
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

    public static IEnumerable<Current> Read(CaseTable table, Physics physics)
    {
        bool isSolid = physics.Dimension == 3;
        Key place = isSolid ? table.OneOf(At, Surface, Curve, Region)
            : table.Has(Surface) ? throw table.OriginOf(Surface).Error(
                "the mesh lies in the plane, so it has no surfaces. Give a curve or a region.")
            : table.OneOf(At, Curve, Region);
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
            Current current = place == Region ? Current.InRegion(table.Get(Region), key.Name, value)
                : place is Key<string> curve ? Current.OnCurve(table.Get(curve), key.Name, value)
                : isSolid ? Current.AtPoint(at.X, at.Y, at.Z, key.Name, value)
                : Current.AtPoint(at.X, at.Y, key.Name, value);
            current.Origin = table.OriginOf(physics.Currents.Any(part => part.Name == key.Name) ? place : key);
            yield return current;
        }
    }

    private static string Meaning(Component part, Physics physics)
    {
        string what =
            part.Name[0] switch { 'J' => "Electric current", 'M' => "Magnetic current", 'F' => "Force", _ => "Volume injection rate" };
        string direction = part.Slot != Slot.Tangent ? ""
            : part.Name[^1] == 't' ? " along the curve" : " toward the right of the curve";
        return $"{what}{direction}, for {physics.Name}; in SI, {part.Unit} in a region.";
    }
}
