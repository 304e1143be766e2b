using System.Numerics;

namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// One Lorentz pole of a dispersive medium: a polarization P with P″ + Damping P′ + Resonance² P = Weight × field, in
/// angular frequencies. A Drude pole has no resonance. None of the three numbers is negative.
/// </summary>
internal readonly record struct Pole(double Weight, double Resonance, double Damping)
{
    /// <summary>Returns χ(ω) = Weight / (Resonance² − ω² − iω Damping), for the time factor exp(−iωt).</summary>
    public Complex Susceptibility(Complex omega) =>
        Weight / (Resonance * Resonance - omega * (omega + new Complex(0, Damping)));
}

/// <summary>
/// Says how a permittivity or permeability depends on frequency. It is m (1 + i LossTangent) + Σ χ(ω), where m is the
/// medium's constant value and χ is the susceptibility of each pole.
/// </summary>
internal sealed record Dispersion(Pole[] Poles, double LossTangent = 0)
{
    /// <summary>The measured value at a real ω, if m and the poles are only a fit to it; otherwise null.</summary>
    public Func<double, Complex>? Table { get; init; }

    /// <summary>Whether <see cref="Table"/> is used in place of its fit.</summary>
    public bool Interpolates { get; init; }

    public bool Equals(Dispersion? other) => other is not null
        && Poles.AsSpan().SequenceEqual(other.Poles)
        && (LossTangent, Interpolates) == (other.LossTangent, other.Interpolates);

    public override int GetHashCode() => HashCode.Combine(Poles.Length, LossTangent);

    public Complex Susceptibility(Complex omega)
    {
        Complex sum = 0;
        foreach (Pole pole in Poles)
        {
            sum += pole.Susceptibility(omega);
        }

        return sum;
    }
}
