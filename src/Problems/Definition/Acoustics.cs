namespace KiteVerify.Problems.Definition;

/// <summary>
/// Linear acoustics in the plane: ρ v′ = −grad p + F and p′ / (ρc²) = −div v + q, with the velocity v, the pressure p,
/// the density ρ, the speed of sound c, a force density F and a volume source q. A prime is ∂/∂t.
/// </summary>
/// <remarks>
/// The solver knows only Maxwell's equations for a vector u and a scalar f. Acoustics takes that form with u = (−v_y,
/// v_x) and f = p. Then ρ stands in the place of ε, and the compliance 1 / (ρc²) in the place of μ.
/// </remarks>
internal sealed class Acoustics : Physics
{
    private const double AirDensity = 1.204;
    private const double AirSoundSpeed = 343;

    public override string Name => "acoustics";

    internal override IReadOnlyList<Component> Fields { get; } =
        [new("vx", Slot.Y, 1, "m/s", true), new("vy", Slot.X, -1, "m/s", true), new("p", Slot.Scalar, 1, "Pa", false)];

    internal override IReadOnlyList<Component> Currents { get; } =
    [
        new("Fx", Slot.Y, -1, "N/m³", false), new("Fy", Slot.X, 1, "N/m³", false),
        new("Fn", Slot.Tangent, -1, "N/m³", false),
        new("q", Slot.Scalar, -1, "1/s", true),
    ];

    internal override IReadOnlyList<(string Name, Wall Wall)> Mirrors { get; } =
        [("hard", Wall.Electric), ("soft", Wall.Magnetic)];

    internal override IReadOnlyList<string> MaterialProperties { get; } = ["density", "sound_speed"];

    internal override IReadOnlyList<string> TensorProperties => [];

    internal override Background Background { get; } = new("air", AirSoundSpeed, AirDensity * AirSoundSpeed);

    internal override Medium Medium(Material material, Scales scales)
    {
        // The unit of density is impedance / speed.
        double perDensity = scales.Speed / scales.Impedance;
        Coefficient<double> density = Number(material.Density, 1, perDensity);
        Coefficient<double> speed = Number(material.SoundSpeed, 1, 1 / scales.Speed);
        Matrix3 Compliance(Point at) => Matrix3.Isotropic(1 / (density.At(at) * Math.Pow(speed.At(at), 2)));
        return new(
            Tensor(material.Density, perDensity),
            density.Varies || speed.Varies ? new Coefficient<Matrix3>(Compliance) : Compliance(default));
    }
}
