using System.Diagnostics.CodeAnalysis;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>The duration of a run in time and the way it steps. Times are in the problem's units.</summary>
/// <param name="End">The time at which the run ends. The last step reaches it exactly.</param>
public sealed record TimeSettings(double End)
{
    /// <summary>
    /// The time step, which is shortened if need be to divide <see cref="End"/>. If null, a step just under the
    /// stability limit is chosen.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>The order of the time integrator: 2 (leapfrog, the default), 4 or 6.</summary>
    public int Order { get; init; } = 2;

    /// <summary>An integrator of your own. It takes the place of <see cref="Order"/>.</summary>
    [Experimental(Provisional.Id)]
    public IIntegrator? Integrator { get; init; }

    /// <summary>
    /// If set, the run stops early once the sources are off and the energy has fallen to this fraction of its peak.
    /// </summary>
    public double? Decay { get; init; }

    /// <summary>
    /// Whether the smallest cells are stepped implicitly where that saves time, so that they do not limit the step. The
    /// default is true.
    /// </summary>
    public bool ImplicitCells { get; init; } = true;

    internal bool IsLeapfrog => Integrator is null ? Order == 2 : Integrator.ElectricShares.Count == 1;

    /// <summary>
    /// Whether to step with the backend's assembled sparse matrices, as a cross-check of the SIMD kernel.
    /// </summary>
    internal bool Assembled { get; init; }

    /// <summary>The times between outputs. An automatic step is made to divide them where that costs little.</summary>
    internal IReadOnlyList<double> Intervals { get; init; } = [];

    internal Origin StepOrigin { get; init; }

    internal Origin OrderOrigin { get; init; }
}
