using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// Asks for results at given frequencies f. While a run steps in time, it accumulates the Fourier transform ∫ field(t)
/// exp(2πi f t) dt at every probe and on the curves named here. Set it as <see cref="Problem.Monitors"/>.
/// </summary>
/// <param name="Frequencies">The frequencies f, in the problem's units.</param>
public sealed record Monitors(IReadOnlyList<double> Frequencies)
{
    /// <summary>The curves or surfaces, by name or number, through which the flux of power is computed.</summary>
    public IReadOnlyList<string> Flux { get; init; } = [];

    /// <summary>
    /// Whether to correct for the numerical dispersion of leapfrog. Each transform is then taken at the frequency at
    /// which leapfrog responds as exact stepping does at f. That removes the time step's error from ratios such as
    /// transmission and cross sections.
    /// </summary>
    public bool CorrectDispersion { get; init; }

    /// <summary>
    /// The curve from which the far field is computed, if any. It must be closed, or end on walls that are planes of
    /// symmetry.
    /// </summary>
    public string? FarField { get; init; }

    /// <summary>The number of evenly spaced directions in which the far field is given. The default is 360.</summary>
    public int FarFieldAngles { get; init; } = 360;

    /// <summary>The frequencies at which a run transforms the field over the whole mesh.</summary>
    public IReadOnlyList<double> WholeField { get; init; } = [];

    /// <summary>The names of all monitored curves, each once.</summary>
    internal IEnumerable<string> Curves => Flux.Union(Fields).Union(FarField is null ? [] : [FarField]);

    /// <summary>The curves along which the transformed fields are written.</summary>
    internal IReadOnlyList<string> Fields { get; init; } = [];

    /// <summary>The two flux curves that measure a device's transmission, or null if none was asked for.</summary>
    internal Ports? Ports { get; init; }

    internal Origin Origin { get; init; }
}

/// <summary>
/// Asks for a transmission spectrum. It names the flux curves before and behind a device, and the materials and
/// boundaries that make up the device.
/// </summary>
internal sealed record Ports(string Input, string Output, IReadOnlyList<string> Device, Origin Origin = default)
{
    public string[] Curves => [Input, Output];
}

/// <summary>
/// Asks a run for the resonances between two frequencies. They are found by fitting damped oscillations to a probe's
/// signal after the sources are off. Set it as <see cref="Problem.RingDown"/>.
/// </summary>
/// <param name="Low">The lowest frequency of the search, in the problem's units.</param>
/// <param name="High">The highest frequency of the search, in the problem's units.</param>
public sealed record RingDown(double Low, double High)
{
    /// <summary>The name of the probe whose signal is fitted. If null, the first probe is used.</summary>
    public string? Probe { get; init; }

    /// <summary>
    /// The component that is fitted, one of <see cref="Physics.FieldNames"/>. If null, it is the scalar field (Hz, Ez
    /// or p), or on tetrahedra the component that is driven.
    /// </summary>
    public string? Field { get; init; }

    /// <summary>The time from which the signal is fitted. If null, the fit starts when the sources end.</summary>
    public double? Start { get; init; }

    internal Origin Origin { get; init; }
}

/// <summary>
/// An incident plane wave. It is scattered by everything that differs from the surrounding medium, and a run then holds
/// the scattered field, not the total one. Set it as <see cref="Problem.PlaneWave"/>.
/// </summary>
/// <param name="Signal">
/// The wave's scalar field (Hz, Ez or p) at the first point of the scatterer that it meets, as a function of t.
/// </param>
public sealed record PlaneWave(Func<double, double> Signal)
{
    /// <summary>The direction of travel, in degrees from +x toward +y.</summary>
    public double Angle { get; init; }

    internal Origin Origin { get; init; }
}
