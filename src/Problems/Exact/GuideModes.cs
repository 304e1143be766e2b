using System.Numerics;
using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// Exact solutions for planar waveguides, as references for ports and S-parameters. They are in natural units, in which
/// vacuum has ε = μ = c = 1.
/// </summary>
internal static class GuideModes
{
    /// <summary>
    /// Returns the effective index of mode m, counted from 0, of a dielectric slab of thickness d in vacuum. It solves
    /// k d = m π + 2 atan(w κ / k), where k is the transverse wavenumber in the slab, κ the rate of decay outside, and
    /// w is ε for Hz and 1 for Ez.
    /// </summary>
    public static double SlabIndex(Physics physics, double epsilon, double thickness, double frequency, int m)
    {
        double omega = Math.Tau * frequency, weight = physics == Physics.Hz ? epsilon : 1;

        // The unknown is the square of the effective index.
        double Mismatch(double square) => omega * thickness * Math.Sqrt(epsilon - square) - m * Math.PI
            - 2 * Math.Atan2(weight * Math.Sqrt(square - 1), Math.Sqrt(epsilon - square));
        return Math.Sqrt(Brent.FindRoot(Mismatch, 1, epsilon, 1e-13));
    }

    /// <summary>
    /// Solves a metal guide of unit width that is filled with a dielectric plug over some length, for the mode with m
    /// half waves across. Returns the electric field that the plug reflects and passes, at its own faces and relative
    /// to the incident one, and the propagation constant β of the empty guide.
    /// </summary>
    public static (Complex Reflected, Complex Passed, double Beta) Plug(
        Physics physics, Complex epsilon, double length, double frequency, int m)
    {
        double omega = Math.Tau * frequency;
        double cutOff = m * Math.PI;
        double outside = Math.Sqrt(omega * omega - cutOff * cutOff);
        Complex inside = Complex.Sqrt(omega * omega * epsilon - cutOff * cutOff);
        Complex impedance = physics == Physics.Hz ? inside / epsilon / outside : outside / inside;

        // One face reflects r, and one passage multiplies the wave by turn. The echoes form a geometric series.
        Complex r = (impedance - 1) / (impedance + 1);
        Complex turn = Complex.Exp(Complex.ImaginaryOne * inside * length);
        Complex echoes = 1 - r * r * turn * turn;
        return (r * (1 - turn * turn) / echoes, (1 - r * r) * turn / echoes, outside);
    }
}
