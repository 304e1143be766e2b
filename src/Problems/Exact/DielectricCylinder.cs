using System.Numerics;
using MathNet.Numerics;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// A cylinder of radius 1 in vacuum. The field along z of angular order m is Jₘ(nkr) inside and Jₘ(kr) − aₘ Hₘ(kr)
/// outside. It is continuous, and so is its radial derivative for Ez, or that over ε for Hz.
/// </summary>
/// <param name="Epsilon">n². A conductivity adds iσ/ω.</param>
/// <param name="Polarization">Hz or Ez.</param>
internal sealed record DielectricCylinder(Complex Epsilon, Physics Polarization)
{
    /// <summary>The Mie series (4/k) Σ |aₘ|² over all m: the scattered power over the incident intensity.</summary>
    public double ScatteringWidth(double frequency)
    {
        double k = Math.Tau * frequency;
        int orders = (int)(k + 4 * Math.Cbrt(k)) + 10;
        return 4 / k * Enumerable.Range(0, orders).Sum(m =>
            (m == 0 ? 1 : 2)
                * Math.Pow((Mismatch(m, k, SpecialFunctions.BesselJ) / Mismatch(m, k, Hankel)).Magnitude, 2));
    }

    /// <summary>
    /// F of the scattered field F exp(ikr) / √r, at an angle in radians from the incident wave's direction.
    /// </summary>
    public Complex FarField(double frequency, double angle)
    {
        double k = Math.Tau * frequency;
        return -Complex.Sqrt(2 / new Complex(0, Math.PI * k)) * Enumerable.Range(0, (int)(k + 4 * Math.Cbrt(k)) + 10)
            .Select(
                m => (m == 0 ? 1 : 2) * Math.Cos(m * angle) * Mismatch(m, k, SpecialFunctions.BesselJ)
                    / Mismatch(m, k, Hankel))
            .Aggregate(Complex.Add);
    }

    /// <summary>The pole of aₘ that the secant method reaches from a nearby frequency.</summary>
    public (double Frequency, double Q) Resonance(int m, double near)
    {
        Complex before = Math.Tau * near, k = before * new Complex(1, -1e-3);
        for (int iteration = 0; (k - before).Magnitude > 1e-13 * k.Magnitude; iteration++)
        {
            Complex value = iteration < 100
                ? Mismatch(m, k, Hankel)
                : throw new ComputationException($"no resonance of order {m} was found.");
            (before, k) = (k, k - value * (k - before) / (value - Mismatch(m, before, Hankel)));
        }

        return (k.Real / Math.Tau, -k.Real / (2 * k.Imaginary));
    }

    private static Complex Hankel(double m, Complex z) => SpecialFunctions.HankelH1(m, z);

    private static Complex Slope(Func<double, Complex, Complex> bessel, int m, Complex z) =>
        m / z * bessel(m, z) - bessel(m + 1, z);

    private Complex Mismatch(int m, Complex k, Func<double, Complex, Complex> outer)
    {
        Complex index = Complex.Sqrt(Epsilon), weight = Polarization == Physics.Ez ? index : 1 / index;
        return weight * Slope(SpecialFunctions.BesselJ, m, index * k) * outer(m, k)
            - SpecialFunctions.BesselJ(m, index * k) * Slope(outer, m, k);
    }
}
