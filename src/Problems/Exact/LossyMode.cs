using System.Numerics;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact decay of a cavity mode of angular frequency ω in a uniform conductor with σ/ε = γ, as a reference for runs
/// with losses. If its electric and magnetic amplitudes e and h are scaled to equal energy, they obey e′ = ω h − γ e
/// and h′ = −ω e. Critical damping, γ = 2ω, is excluded.
/// </summary>
internal sealed record LossyMode(double Omega, double Gamma)
{
    /// <summary>Returns the amplitudes at time t, given those at time 0.</summary>
    public (double Electric, double Magnetic) At(double t, double electric, double magnetic)
    {
        // The two rates solve s² + γ s + ω² = 0; their product gives the slow one without cancellation.
        Complex fast = -Gamma / 2 - Complex.Sqrt(Gamma * Gamma / 4 - Omega * Omega), slow = Omega * Omega / fast;
        Complex fastPart = (-Omega * electric - slow * magnetic) / (fast - slow) * Complex.Exp(fast * t);
        Complex slowPart = (-Omega * electric - fast * magnetic) / (slow - fast) * Complex.Exp(slow * t);
        return (-(fast * fastPart + slow * slowPart).Real / Omega, (fastPart + slowPart).Real);
    }
}
