using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// Transforms the fields at every probe and on some curves to ∫ field(t) exp(2πi f t) dt while a run goes on.
/// </summary>
/// <param name="Frequencies">In the problem's units.</param>
public sealed record Monitors(IReadOnlyList<double> Frequencies)
{
    /// <summary>The curves or surfaces, by name or number, through which the flux is taken.</summary>
    public IReadOnlyList<string> Flux { get; init; } = [];

    /// <summary>
    /// Transforms at the frequency at which leapfrog responds as exact stepping does at f. That takes
    /// the step's error out of ratios such as transmission and cross sections.
    /// </summary>
    public bool CorrectDispersion { get; init; }

    /// <summary>The curve that the far field is taken from: closed, or ending on mirror walls.</summary>
    public string? FarField { get; init; }

    /// <summary>In how many evenly spaced directions.</summary>
    public int FarFieldAngles { get; init; } = 360;

    /// <summary>The frequencies at which a run transforms the field over the whole mesh.</summary>
    public IReadOnlyList<double> WholeField { get; init; } = [];

    /// <summary>All that are monitored.</summary>
    internal IEnumerable<string> Curves => Flux.Union(Fields).Union(FarField is null ? [] : [FarField]);

    /// <summary>The curves along which the transformed fields are written.</summary>
    internal IReadOnlyList<string> Fields { get; init; } = [];

    /// <summary>Set if two of the flux curves measure a device's transmission.</summary>
    internal Ports? Ports { get; init; }

    internal Origin Origin { get; init; }
}

/// <summary>The curves before and behind a device, and the materials and boundaries that make it up.</summary>
internal sealed record Ports(string Input, string Output, IReadOnlyList<string> Device, Origin Origin = default)
{
    public string[] Curves => [Input, Output];
}

/// <summary>
/// Asks for the resonances between two frequencies that ring in a probe's signal after the sources are off.
/// </summary>
/// <param name="Low">In the problem's units.</param>
/// <param name="High">In the problem's units.</param>
public sealed record RingDown(double Low, double High)
{
    /// <summary>A probe's name. Null takes the first.</summary>
    public string? Probe { get; init; }

    /// <summary>
    /// One of <see cref="Physics.FieldNames"/>. Null takes the scalar, or on tetrahedra the one that is driven.
    /// </summary>
    public string? Field { get; init; }

    /// <summary>The time from which the signal is fitted. Null takes the end of the sources.</summary>
    public double? Start { get; init; }

    internal Origin Origin { get; init; }
}

/// <summary>
/// A plane wave that falls on all that differs from the surrounding medium. The run then holds the scattered field.
/// </summary>
/// <param name="Signal">
/// The wave's scalar field (Hz, Ez or p) at the first point of the scatterer that it meets, as a function of t.
/// </param>
public sealed record PlaneWave(Func<double, double> Signal)
{
    /// <summary>Its direction of travel, in degrees from +x toward +y.</summary>
    public double Angle { get; init; }

    internal Origin Origin { get; init; }
}
