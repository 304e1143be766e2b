using System.Numerics;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The complex ε and μ of an isotropic medium at one frequency, in the solver's units. Plane waves in such a medium are
/// known exactly, which beams and gratings rely on.
/// </summary>
internal readonly record struct PlainMedium(Complex Epsilon, Complex Mu)
{
    /// <summary>A relative difference or loss below this counts as none.</summary>
    private const double Slack = 1e-6;

    /// <summary>Whether ε and μ are both real and positive, so that waves pass without loss.</summary>
    public bool IsTransparent =>
        Math.Abs(Epsilon.Imaginary) < Slack * Epsilon.Real && Math.Abs(Mu.Imaginary) < Slack * Mu.Real;

    /// <summary>The refractive index: the wavenumber k divided by ω.</summary>
    public double Index => Complex.Sqrt(Epsilon * Mu).Real;

    /// <summary>The ratio of the length of the vector field u to the scalar field f in a plane wave.</summary>
    public double VectorPerScalar => Complex.Sqrt(Mu / Epsilon).Real;

    /// <summary>
    /// Evaluates a medium at a point and an angular frequency. An anisotropic medium gets ε = NaN, so that
    /// <see cref="IsLike"/> finds it like no other medium, not even itself.
    /// </summary>
    public static PlainMedium Of(Medium medium, Point at, double omega)
    {
        var (real, imaginary) = medium.Response(FieldKind.Electric, at, omega);
        var scalar = medium.Response(FieldKind.Magnetic, at, omega);
        bool isotropic = Math.Abs(real.XY) + Math.Abs(real.XX - real.YY) <= 1e-12 * Math.Abs(real.XX);
        return new(isotropic ? new(real.XX, imaginary.XX) : Complex.NaN, new(scalar.Real.ZZ, scalar.Imaginary.ZZ));
    }

    public bool IsLike(PlainMedium other) =>
        (Epsilon - other.Epsilon).Magnitude <= Slack * Epsilon.Magnitude
        && (Mu - other.Mu).Magnitude <= Slack * Mu.Magnitude;
}
