using System.Numerics;

namespace KiteVerify.Abstractions.Waves;

/// <summary>The coefficients of a <see cref="WaveSystem"/> in one material.</summary>
/// <param name="Permittivity">ε, symmetric positive definite.</param>
/// <param name="Permeability">μ, alike. In the plane only its zz entry counts, and that of ε does not.</param>
/// <param name="Conductivity">σ, not negative.</param>
/// <param name="MagneticConductivity">ρ, not negative.</param>
internal sealed record Medium(
    Coefficient<Matrix3> Permittivity,
    Coefficient<Matrix3> Permeability,
    Coefficient<double> Conductivity = default,
    Coefficient<double> MagneticConductivity = default)
{
    public static Medium Vacuum { get; } = new(Matrix3.Identity, Matrix3.Identity);

    /// <summary>Of ε, which is then the value at infinite frequency.</summary>
    public Dispersion? ElectricDispersion { get; init; }

    /// <summary>Of μ, alike.</summary>
    public Dispersion? MagneticDispersion { get; init; }

    public bool IsDispersive => (ElectricDispersion ?? MagneticDispersion) is not null;

    public Coefficient<Matrix3> Mass(FieldKind field) => field == FieldKind.Electric ? Permittivity : Permeability;

    public Coefficient<double> Loss(FieldKind field) =>
        field == FieldKind.Electric ? Conductivity : MagneticConductivity;

    public bool IsLossy(FieldKind field) => Loss(field).Varies || Loss(field).Constant != 0;

    public bool Varies(FieldKind field) => Loss(field).Varies || Mass(field).Varies;

    public Dispersion? Dispersion(FieldKind field) =>
        field == FieldKind.Electric ? ElectricDispersion : MagneticDispersion;

    public Pole[] Poles(FieldKind field) => Dispersion(field)?.Poles ?? [];

    /// <summary>χ(i / h): what the poles add to M + h D, the mass of a trapezoidal step of length 2h.</summary>
    public double ImplicitMass(FieldKind field, double h) =>
        Dispersion(field)?.Susceptibility(new(0, 1 / h)).Real ?? 0;

    /// <summary>For steady states: with its tables in place of their fits, so for real ω alone.</summary>
    public Medium Interpolated() => (ElectricDispersion?.Table ?? MagneticDispersion?.Table) is null
        ? this
        : this with
        {
            ElectricDispersion = ElectricDispersion is { } u ? u with { Interpolates = true } : null,
            MagneticDispersion = MagneticDispersion is { } f ? f with { Interpolates = true } : null,
        };

    /// <summary>ε(ω) or μ(ω) for the time factor exp(−iωt), with every loss in it.</summary>
    public (Matrix3 Real, Matrix3 Imaginary) Response(FieldKind field, Point at, Complex omega)
    {
        Matrix3 mass = Mass(field).At(at);
        double loss = Loss(field).At(at), tangent = 0;
        Complex added = loss == 0 ? 0 : new Complex(0, loss) / omega;
        if (Dispersion(field) is { Interpolates: true, Table: { } table })
        {
            (mass, added) = (default, added + table(omega.Real));
        }
        else if (Dispersion(field) is { } dispersion)
        {
            (tangent, added) = (dispersion.LossTangent, added + dispersion.Susceptibility(omega));
        }

        return (mass + Matrix3.Isotropic(added.Real), tangent * mass + Matrix3.Isotropic(added.Imaginary));
    }
}

/// <summary>A constant, or a function of position that is safe to call from several threads.</summary>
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
