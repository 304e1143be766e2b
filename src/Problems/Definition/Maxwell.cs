namespace KiteVerify.Problems.Definition;

/// <summary>
/// Maxwell's equations ε E′ + σ E = curl H − J and μ H′ = −curl E − M, where a prime is ∂/∂t and J and M are the
/// electric and magnetic currents. Each subclass says how E and H map onto the solver's two fields, u and f, and turns
/// a user's <see cref="Material"/> into the solver's coefficients.
/// </summary>
internal abstract class Maxwell : Physics
{
    internal override IReadOnlyList<string> MaterialProperties { get; } =
        ["epsilon", "mu", "sigma", "drude", "lorentz", "loss_tangent", "index", "table"];

    // The speed of light and the impedance of vacuum are those of CODATA 2022.
    internal override Background Background { get; } = new("vacuum", 299_792_458, 376.730_313_412);

    /// <summary>Returns the material's electric conductivity in the solver's units.</summary>
    private protected static Coefficient<double> Conductivity(Material material, Scales scales) =>
        Number(material.Sigma, 0, scales.Impedance * scales.Length);

    /// <summary>
    /// Returns how the material's permittivity depends on the angular frequency in the solver's units, or null if it
    /// does not.
    /// </summary>
    private protected static Dispersion? Dispersion(Material material, Scales scales)
    {
        // This factor turns a user's frequency into the solver's angular frequency.
        double unit = 2 * Math.PI / scales.Frequency;
        Pole[] poles =
        [
            .. from pole in material.Drude ?? []
               select new Pole(Math.Pow(unit * pole.Frequency, 2), 0, unit * pole.Damping),
            .. from pole in material.Lorentz ?? []
               let omega = unit * pole.Frequency
               select new Pole(pole.Strength * omega * omega, omega, unit * pole.Damping),
        ];
        poles = Array.FindAll(poles, pole => pole.Weight > 0);
        if (material.Index is { } index)
        {
            return new(poles) { Table = omega => index.Permittivity(omega / unit) };
        }

        return poles.Length > 0 || material.LossTangent > 0 ? new(poles, material.LossTangent ?? 0) : null;
    }
}

/// <summary>The planar polarization with H along z. The solver's vector u is E, and its scalar f is Hz.</summary>
internal sealed class HzPolarization : Maxwell
{
    public override string Name => "Hz";

    internal override IReadOnlyList<Component> Fields { get; } =
    [
        new("Ex", Slot.X, 1, "V/m", false), new("Ey", Slot.Y, 1, "V/m", false),
        new("Hz", Slot.Scalar, 1, "A/m", true),
    ];

    internal override IReadOnlyList<Component> Currents { get; } =
    [
        new("Jx", Slot.X, 1, "A/m²", true), new("Jy", Slot.Y, 1, "A/m²", true),
        new("Jt", Slot.Tangent, 1, "A/m²", true),
        new("Mz", Slot.Scalar, 1, "V/m²", false),
    ];

    internal override IReadOnlyList<(string Name, Wall Wall)> Mirrors { get; } =
        [("pec", Wall.Electric), ("pmc", Wall.Magnetic)];

    internal override IReadOnlyList<string> TensorProperties => ["epsilon"];

    internal override Medium Medium(Material material, Scales scales) =>
        new(Tensor(material.Epsilon), Tensor(material.Mu), Conductivity: Conductivity(material, scales))
        {
            ElectricDispersion = Dispersion(material, scales),
        };
}

/// <summary>
/// The planar polarization with E along z. By duality the solver's vector u is −H and its scalar f is Ez, so materials
/// and walls that are electric to the user are magnetic to the solver.
/// </summary>
internal sealed class EzPolarization : Maxwell
{
    public override string Name => "Ez";

    internal override IReadOnlyList<Component> Fields { get; } =
    [
        new("Hx", Slot.X, -1, "A/m", true), new("Hy", Slot.Y, -1, "A/m", true),
        new("Ez", Slot.Scalar, 1, "V/m", false),
    ];

    internal override IReadOnlyList<Component> Currents { get; } =
    [
        new("Mx", Slot.X, -1, "V/m²", false), new("My", Slot.Y, -1, "V/m²", false),
        new("Mt", Slot.Tangent, -1, "V/m²", false),
        new("Jz", Slot.Scalar, 1, "A/m²", true),
    ];

    internal override IReadOnlyList<(string Name, Wall Wall)> Mirrors { get; } =
        [("pec", Wall.Magnetic), ("pmc", Wall.Electric)];

    internal override IReadOnlyList<string> TensorProperties => ["mu"];

    internal override Medium Medium(Material material, Scales scales) =>
        new(Tensor(material.Mu), Tensor(material.Epsilon), MagneticConductivity: Conductivity(material, scales))
        {
            MagneticDispersion = Dispersion(material, scales),
        };
}

/// <summary>
/// Maxwell's equations on tetrahedra. The solver's u is E and its f is H, with three components each.
/// </summary>
internal sealed class SolidMaxwell : Maxwell
{
    public override string Name => "3D Maxwell";

    internal override int Dimension => 3;

    internal override IReadOnlyList<Component> Fields { get; } =
        [.. Vector('E', FieldKind.Electric, "V/m", false), .. Vector('H', FieldKind.Magnetic, "A/m", true)];

    internal override IReadOnlyList<Component> Currents { get; } =
        [.. Vector('J', FieldKind.Electric, "A/m²", true), .. Vector('M', FieldKind.Magnetic, "V/m²", false)];

    internal override IReadOnlyList<(string Name, Wall Wall)> Mirrors => Hz.Mirrors;

    internal override IReadOnlyList<string> TensorProperties => ["epsilon", "mu"];

    internal override Medium Medium(Material material, Scales scales) => Hz.Medium(material, scales);

    private static IEnumerable<Component> Vector(char name, FieldKind field, string unit, bool isFlow) =>
        "xyz".Select((letter, axis) => new Component($"{name}{letter}", new(field, axis), 1, unit, isFlow));
}
