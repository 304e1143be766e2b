using System.Diagnostics.CodeAnalysis;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>How a run goes through time, in the problem's units.</summary>
/// <param name="End">The last instant. It is reached exactly.</param>
public sealed record TimeSettings(double End)
{
    /// <summary>
    /// The step, shortened if need be to divide <see cref="End"/>. Null takes one just under the stability limit.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>The order of the integrator: 2 (leapfrog), 4 or 6.</summary>
    public int Order { get; init; } = 2;

    /// <summary>An integrator of your own. It takes the place of <see cref="Order"/>.</summary>
    [Experimental(Provisional.Id)]
    public IIntegrator? Integrator { get; init; }

    /// <summary>
    /// Stops the run early, once the sources are off and the energy has fallen to this share of its peak.
    /// </summary>
    public double? Decay { get; init; }

    /// <summary>Steps the smallest cells implicitly where that pays, so that they do not limit the step.</summary>
    public bool ImplicitCells { get; init; } = true;

    internal bool IsLeapfrog => Integrator is null ? Order == 2 : Integrator.ElectricShares.Count == 1;

    /// <summary>Steps with the backend's assembled matrices: the cross-check of the SIMD kernel.</summary>
    internal bool Assembled { get; init; }

    /// <summary>Times between outputs, which an automatic step divides where that costs little.</summary>
    internal IReadOnlyList<double> Intervals { get; init; } = [];

    internal Origin StepOrigin { get; init; }

    internal Origin OrderOrigin { get; init; }
}
