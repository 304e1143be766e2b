using System.Numerics;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.RingDowns;
using KiteVerify.Problems.Sampling;
using KiteVerify.Problems.Transients;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Problems;

/// <summary>
/// What the <see cref="Monitors"/> and the <see cref="RingDown"/> of a run gave. Spectra follow the
/// monitors' frequencies.
/// </summary>
public sealed class Readings
{
    private readonly Transforms? transforms;
    private readonly WholeFieldObserver? whole;

    internal Readings(MonitorObservers observers)
        : this(observers.Fourier?.Result(), observers.RingDown?.Fit()) => whole = observers.WholeField;

    internal Readings(Transforms? transforms, RingDownFit? fit = null)
    {
        this.transforms = transforms;
        Ports = transforms?.Scattering;
        Resonances = fit?.Resonances ?? [];
        Warnings = [.. transforms is null ? [] : Plausibility.Of(transforms), .. fit?.Warnings ?? []];
    }

    /// <summary>By ascending frequency.</summary>
    public IReadOnlyList<Resonance> Resonances { get; }

    /// <summary>Null unless the monitors name a curve for it.</summary>
    public FarField? FarField => transforms?.FarField;

    /// <summary>The S-parameters and the waves of the problem's ports. Null if it has none.</summary>
    public Scattering? Ports { get; internal init; }

    internal IReadOnlyList<string> Warnings { get; }

    internal Transforms Transforms =>
        transforms ?? throw new InputException("the problem has no monitors, so the run has no spectra.");

    /// <summary>∫ field(t) exp(2πi f t) dt at a probe; of a steady state, its amplitude.</summary>
    public IReadOnlyList<Complex> Fourier(string probe, string field)
    {
        Model model = Transforms.Plan.Model;
        int point = Names.IndexOf("probe", probe, model.Problem.Probes.Select(known => known.Name));
        ScaledField scaled = model.Fields[Names.IndexOf("field", field, model.Problem.Physics.FieldNames)];
        return [.. Transforms.Frequencies.Select((_, frequency) => Transforms.Field(scaled, point, frequency))];
    }

    /// <summary>
    /// The energy through a curve per unit of frequency; of a steady state, the mean power.
    /// It counts outward through a closed curve, out of the mesh through
    /// a part of the boundary, and otherwise toward +x, or toward +y if the curve's ends lie further apart in x than in
    /// y. Through a surface it counts alike, toward whichever of +x, +y and +z it faces most.
    /// </summary>
    public IReadOnlyList<double> Flux(string curve) => Transforms.Flux(Known(curve));

    /// <summary>
    /// The flux over the intensity of the <see cref="PlaneWave"/>. Around the scatterer, this is its scattering width.
    /// </summary>
    public IReadOnlyList<double> CrossSection(string curve) => Transforms.Plan.Model.Incident is null
        ? throw new InputException("the problem has no plane wave, so the run has no cross sections.")
        : Transforms.CrossSection(Known(curve));

    /// <summary>A run's transform over the whole mesh, at an index of <see cref="Monitors.WholeField"/>.</summary>
    public Mode WholeField(int index) => index >= 0 && index < whole?.Frequencies.Count
        && whole.Parts(index, -Complex.ImaginaryOne) is var (real, imaginary)
        ? new(real, imaginary)
        : throw new InputException($"no run has transformed the whole field at a frequency with the index {index}.");

    private string Known(string curve) =>
        Transforms.Plan.Monitors.Flux[Names.IndexOf("flux curve", curve, Transforms.Plan.Monitors.Flux)];
}
