using System.Numerics;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// A mode of a waveguide in the plane at one angular frequency ω. With x along the guide and s across it, the scalar
/// field is f = φ(s) exp(iβx), and the vector field's component across the guide is u·t = (β / ω) χ(s) exp(iβx). Here χ
/// = φ / ε, and the profiles are normalized to ∫ φ χ ds = 1.
/// </summary>
/// <param name="Index">The effective index β / ω.</param>
/// <param name="Propagates">Whether the mode is above its cut-off and bound to its guide.</param>
/// <param name="Profile">Gives φ and χ at the coordinate s.</param>
internal sealed record GuidedMode(Complex Index, bool Propagates, Func<double, (Complex Phi, Complex Chi)> Profile)
{
    /// <summary>The amplitude of φ in a wave of unit mean power.</summary>
    public Complex UnitPower => Complex.Sqrt(2 / Index);
}
