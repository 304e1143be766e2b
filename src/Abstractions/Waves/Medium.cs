using System.Numerics;

namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// The coefficients of the equations ε u′ + σ u = curl f − j and μ f′ + ρ f = −curl u − m of a <see cref="WaveSystem"/>
/// in one material. Since ε and μ weight the mass matrices, they are also called the "mass" of u and of f.
/// </summary>
/// <param name="Permittivity">
/// The tensor ε, which is symmetric positive definite. In the plane its zz entry does not count.
/// </param>
/// <param name="Permeability">
/// The tensor μ, which is symmetric positive definite. In the plane only its zz entry counts.
/// </param>
/// <param name="Conductivity">The conductivity σ, which is not negative.</param>
/// <param name="MagneticConductivity">The magnetic conductivity ρ, which is not negative.</param>
internal sealed record Medium(
    Coefficient<Matrix3> Permittivity,
    Coefficient<Matrix3> Permeability,
    Coefficient<double> Conductivity = default,
    Coefficient<double> MagneticConductivity = default)
{
    public static Medium Vacuum { get; } = new(Matrix3.Identity, Matrix3.Identity);

    /// <summary>
    /// How ε depends on frequency, if it does. <c>Permittivity</c> is then the value at infinite frequency.
    /// </summary>
    public Dispersion? ElectricDispersion { get; init; }

    /// <summary>
    /// How μ depends on frequency, if it does. <c>Permeability</c> is then the value at infinite frequency.
    /// </summary>
    public Dispersion? MagneticDispersion { get; init; }

    public bool IsDispersive => (ElectricDispersion ?? MagneticDispersion) is not null;

    public Coefficient<Matrix3> Mass(FieldKind field) => field == FieldKind.Electric ? Permittivity : Permeability;

    public Coefficient<double> Loss(FieldKind field) =>
        field == FieldKind.Electric ? Conductivity : MagneticConductivity;

    public bool IsLossy(FieldKind field) => Loss(field).Varies || Loss(field).Constant != 0;

    /// <summary>Returns whether a field's mass or conductivity depends on position.</summary>
    public bool Varies(FieldKind field) => Loss(field).Varies || Mass(field).Varies;

    public Dispersion? Dispersion(FieldKind field) =>
        field == FieldKind.Electric ? ElectricDispersion : MagneticDispersion;

    public Pole[] Poles(FieldKind field) => Dispersion(field)?.Poles ?? [];

    /// <summary>
    /// Returns the susceptibility χ(i / h). The poles add it to M + h D, the matrix that a trapezoidal step of length
    /// 2h inverts, where M is the mass and D the conductivity.
    /// </summary>
    public double ImplicitMass(FieldKind field, double h) =>
        Dispersion(field)?.Susceptibility(new(0, 1 / h)).Real ?? 0;

    /// <summary>
    /// Returns the medium with its measured tables in place of their fits. Tables hold for real ω alone, so this is for
    /// steady states.
    /// </summary>
    public Medium Interpolated() => (ElectricDispersion?.Table ?? MagneticDispersion?.Table) is null
        ? this
        : this with
        {
            ElectricDispersion = ElectricDispersion is { } u ? u with { Interpolates = true } : null,
            MagneticDispersion = MagneticDispersion is { } f ? f with { Interpolates = true } : null,
        };

    /// <summary>Returns ε(ω) or μ(ω) at a point, for the time factor exp(−iωt) and with every loss included.</summary>
    public (Matrix3 Real, Matrix3 Imaginary) Response(FieldKind field, Point at, Complex omega)
    {
        Matrix3 mass = Mass(field).At(at);
        double loss = Loss(field).At(at), tangent = 0;
        Complex added = loss == 0 ? 0 : new Complex(0, loss) / omega;
        if (Dispersion(field) is { Interpolates: true, Table: { } table })
        {
            mass = default;
            added += table(omega.Real);
        }
        else if (Dispersion(field) is { } dispersion)
        {
            tangent = dispersion.LossTangent;
            added += dispersion.Susceptibility(omega);
        }

        return (mass + Matrix3.Isotropic(added.Real), tangent * mass + Matrix3.Isotropic(added.Imaginary));
    }
}

/// <summary>
/// A material coefficient: either a constant, or a function of position that is safe to call from several threads.
/// </summary>
internal readonly record struct Coefficient<T>(T Constant, Func<Point, T>? Function = null)
    where T : struct
{
    public Coefficient(Func<Point, T> function)
        : this(default, function)
    {
    }

    public bool Varies => Function is not null;

    public static implicit operator Coefficient<T>(T constant) => new(constant);

    public T At(Point position) => Function is null ? Constant : Function(position);
}
