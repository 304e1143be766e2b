using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads two tables of a case file: [boundaries], which gives named curves or surfaces their boundary
/// conditions, and [pml], the perfectly matched layer that absorbs outgoing waves.
/// </summary>
internal static class BoundaryKeys
{
    private static readonly Key<string> Type = new(
        "type",
        Kinds.Word("pec", "pmc", "hard", "soft", Physics.Absorbing, Physics.Driven),
        "Hard and soft are the walls of acoustics. Absorbing is the first-order Silver–Müller condition.")
    { Required = true };

    /// <summary>One key for each field component that a driven boundary can prescribe, such as Hz or p.</summary>
    private static readonly Key<Formula>[] Values =
    [
        .. from name in Physics.All.Select(physics => physics.ScalarName).Union(Physics.Solid.FieldNames)
        let users = Physics.All.Where(physics => physics.ScalarName == name).Select(physics => physics.Name)
            .Concat(Physics.Solid.FieldNames.Contains(name) ? ["3D"] : [])
        select new Key<Formula>(
            name, Kinds.InSpaceAndTime, $"The field on a driven boundary, for {string.Join(" and ", users)}."),
    ];

    private static readonly Key<double> Thickness =
        new("thickness", Kinds.Positive, "In mesh units.") { Required = true };

    private static readonly Key<string[]> Sides =
        new(
            "sides",
            Kinds.List(
                "a list of \"left\", \"right\", \"bottom\" and \"top\"", Kinds.Word("left", "right", "bottom", "top")),
            "Absent: all four.");

    private static readonly Key<string> Shape =
        new("shape", Kinds.Word("box", "radial"),
            "Absent: radial if the mesh is a disk, or a sector whose straight sides are mirrors.");

    public static Key<(string Name, CaseTable Table)[]> Table { get; } = new(
        "boundaries",
        Tables.Named(Type, [Type, .. Values, SignalKeys.Signal]),
        "NAME is a curve's or surface's name or number, or `default` for the rest of the boundary, "
        + "which is otherwise pec or hard. "
        + "`NAME = \"pmc\"` under `[boundaries]` is short for a table with only a type. "
        + "An interior curve becomes a sheet.");

    public static Key<CaseTable> Pml { get; } =
        new("pml", Tables.Single(Thickness, Sides, Shape),
            "A perfectly matched layer: the outer layer of the mesh's bounding box, or of its round rim.");

    /// <summary>
    /// Reads the condition on one curve or surface. In the plane only the scalar field can be driven, and a signal
    /// without a value drives it with the amplitude 1.
    /// </summary>
    public static Boundary Read(string curve, CaseTable table, Physics physics)
    {
        if (physics.Dimension == 3)
        {
            var components = Values.Where(table.Has)
                .ToDictionary(key => key.Name, key => SignalKeys.Excitation(table.Get(key), table));
            return components.Count == 0 && table.Has(SignalKeys.Signal)
                ? throw table.Origin.Error("in 3D a boundary's signal needs a component to drive, such as Ey = 1.")
                : new(curve, table.Get(Type)) { Components = components, Origin = table.Origin };
        }

        Key<Formula> own = Values.First(key => key.Name == physics.ScalarName);
        if (Array.Find(Values, key => key != own && table.Has(key)) is { } foreign)
        {
            throw table.OriginOf(foreign)
                .Error(
                    $"a boundary drives {own.Name} for {physics.Name}, not {foreign.Name}. "
                    + "Change it, or the polarization.");
        }

        Formula? shape = table.Find(own) ?? (table.Has(SignalKeys.Signal) ? Formula.One : null);
        return new(curve, table.Get(Type))
        {
            Value = shape is null ? null : SignalKeys.Excitation(shape, table),
            Origin = table.Origin,
        };
    }

    public static Pml ReadPml(CaseTable table)
    {
        var pml = new Pml(table.Get(Thickness)) { Origin = table.Origin };
        return pml with
        {
            Sides = table.Find(Sides) ?? pml.Sides,
            IsRadial = table.Find(Shape) is { } shape ? shape == "radial" : null,
        };
    }
}
