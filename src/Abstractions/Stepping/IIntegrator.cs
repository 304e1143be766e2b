using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Stepping;

/// <summary>
/// A time integrator, given as an explicit, symmetric splitting b₀ a₁ b₁ … a_s b_s of a time step τ: the magnetic field
/// f advances by b₀ τ, then the electric field u by a₁ τ, and so on. Leapfrog is ½, 1, ½. The stable step, the
/// conserved energy and the sampling of sources follow from these shares.
/// </summary>
[Experimental(Provisional.Id)]
public interface IIntegrator
{
    /// <summary>The order of accuracy that the integrator claims for linear systems. It is even.</summary>
    int Order { get; }

    /// <summary>The shares b₀ … b_s of f. They read the same backward and add up to 1.</summary>
    IReadOnlyList<double> MagneticShares { get; }

    /// <summary>The shares a₁ … a_s of u. They read the same backward and add up to 1.</summary>
    IReadOnlyList<double> ElectricShares { get; }
}
