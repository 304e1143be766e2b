using System.Numerics;
using MathNet.Numerics;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact solution (Mie series) for a plane wave that falls on a cylinder of radius 1 and refractive index n in
/// vacuum, in units with c = 1. It is the reference for scattering, far fields and resonances.
/// </summary>
/// <remarks>
/// With the wavenumber k, the field along z of angular order m is a multiple of Jₘ(nkr) inside and Jₘ(kr) − aₘ Hₘ(kr)
/// outside, where J is the Bessel function and H the Hankel function of the first kind. The coefficients aₘ follow
/// because the field is continuous, and so is its radial derivative for Ez, or that derivative over ε for Hz.
/// </remarks>
/// <param name="Epsilon">The permittivity n². A conductivity σ adds iσ/ω.</param>
/// <param name="Polarization">The polarization, Hz or Ez.</param>
internal sealed record DielectricCylinder(Complex Epsilon, Physics Polarization)
{
    /// <summary>
    /// Returns the scattered power divided by the incident intensity, which is (4/k) Σ |aₘ|² over all m.
    /// </summary>
    public double ScatteringWidth(double frequency)
    {
        double k = Math.Tau * frequency;
        int orders = (int)(k + 4 * Math.Cbrt(k)) + 10;
        return 4 / k * Enumerable.Range(0, orders).Sum(m =>
            (m == 0 ? 1 : 2)
                * Math.Pow((Mismatch(m, k, SpecialFunctions.BesselJ) / Mismatch(m, k, Hankel)).Magnitude, 2));
    }

    /// <summary>
    /// Returns the amplitude F of the scattered field F exp(ikr) / √r far away, at an angle in radians from the
    /// incident wave's direction.
    /// </summary>
    public Complex FarField(double frequency, double angle)
    {
        double k = Math.Tau * frequency;
        int orders = (int)(k + 4 * Math.Cbrt(k)) + 10;
        Complex Term(int m) =>
            (m == 0 ? 1 : 2) * Math.Cos(m * angle) * Mismatch(m, k, SpecialFunctions.BesselJ) / Mismatch(m, k, Hankel);
        Complex sum = Enumerable.Range(0, orders).Select(Term).Aggregate(Complex.Add);
        return -Complex.Sqrt(2 / new Complex(0, Math.PI * k)) * sum;
    }

    /// <summary>
    /// Returns the frequency and the quality factor of a resonance of order m. It is the pole of aₘ that the secant
    /// method reaches from a nearby frequency.
    /// </summary>
    public (double Frequency, double Q) Resonance(int m, double near)
    {
        Complex before = Math.Tau * near, k = before * new Complex(1, -1e-3);
        for (int iteration = 0; (k - before).Magnitude > 1e-13 * k.Magnitude; iteration++)
        {
            if (iteration >= 100)
            {
                throw new ComputationException($"no resonance of order {m} was found.");
            }

            Complex value = Mismatch(m, k, Hankel);
            Complex next = k - value * (k - before) / (value - Mismatch(m, before, Hankel));
            before = k;
            k = next;
        }

        return (k.Real / Math.Tau, -k.Real / (2 * k.Imaginary));
    }

    private static Complex Hankel(double m, Complex z) => SpecialFunctions.HankelH1(m, z);

    /// <summary>Returns the derivative of a Bessel or Hankel function of order m, by its recurrence.</summary>
    private static Complex Slope(Func<double, Complex, Complex> bessel, int m, Complex z) =>
        m / z * bessel(m, z) - bessel(m + 1, z);

    /// <summary>
    /// Returns the determinant of the two continuity conditions between Jₘ inside and the given function outside. The
    /// coefficient aₘ is its value for J divided by its value for H.
    /// </summary>
    private Complex Mismatch(int m, Complex k, Func<double, Complex, Complex> outer)
    {
        Complex index = Complex.Sqrt(Epsilon), weight = Polarization == Physics.Ez ? index : 1 / index;
        return weight * Slope(SpecialFunctions.BesselJ, m, index * k) * outer(m, k)
            - SpecialFunctions.BesselJ(m, index * k) * Slope(outer, m, k);
    }
}
