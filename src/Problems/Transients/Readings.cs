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
/// The results in the frequency domain of a run in time or of a steady state: the spectra that the problem's
/// <see cref="Monitors"/> ask for, and the resonances of its <see cref="RingDown"/>. Each spectrum has one value for
/// each of the monitors' frequencies, in their order.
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

    /// <summary>The resonances that the ring-down found, by ascending frequency.</summary>
    public IReadOnlyList<Resonance> Resonances { get; }

    /// <summary>The far field, or null unless <see cref="Monitors.FarField"/> names a curve for it.</summary>
    public FarField? FarField => transforms?.FarField;

    /// <summary>The S-parameters and the waves of the problem's ports, or null if it has no ports.</summary>
    public Scattering? Ports { get; internal init; }

    internal IReadOnlyList<string> Warnings { get; }

    internal Transforms Transforms =>
        transforms ?? throw new InputException("the problem has no monitors, so the run has no spectra.");

    /// <summary>
    /// Returns the spectrum of one field component at a probe. For a run that is ∫ field(t) exp(2πi f t) dt at each
    /// frequency f. For a steady state it is the complex amplitude.
    /// </summary>
    /// <param name="probe">The probe's name.</param>
    /// <param name="field">One of <see cref="Physics.FieldNames"/>.</param>
    public IReadOnlyList<Complex> Fourier(string probe, string field)
    {
        Model model = Transforms.Plan.Model;
        int point = Names.IndexOf("probe", probe, model.Problem.Probes.Select(known => known.Name));
        ScaledField scaled = model.Fields[Names.IndexOf("field", field, model.Problem.Physics.FieldNames)];
        return [.. Transforms.Frequencies.Select((_, frequency) => Transforms.Field(scaled, point, frequency))];
    }

    /// <summary>
    /// Returns the flux through a curve at each frequency. For a run that is the energy per unit of frequency, and for
    /// a steady state the mean power.
    /// </summary>
    /// <param name="curve">One of the names in <see cref="Monitors.Flux"/>.</param>
    /// <remarks>
    /// The flux counts outward through a closed curve, and out of the mesh through a part of the boundary. Through any
    /// other curve it counts toward +x, or toward +y if the curve's ends lie further apart in x than in y. The same
    /// rules hold for a surface, where an open one counts toward whichever of +x, +y and +z it faces most.
    /// </remarks>
    public IReadOnlyList<double> Flux(string curve) => Transforms.Flux(RequireFluxCurve(curve));

    /// <summary>
    /// Returns the flux through a curve divided by the intensity of the <see cref="PlaneWave"/>, at each frequency. For
    /// a curve around the scatterer, this is the scattering width.
    /// </summary>
    public IReadOnlyList<double> CrossSection(string curve) => Transforms.Plan.Model.Incident is null
        ? throw new InputException("the problem has no plane wave, so the run has no cross sections.")
        : Transforms.CrossSection(RequireFluxCurve(curve));

    /// <summary>
    /// Returns a run's Fourier transform over the whole mesh, at the frequency that has this index in
    /// <see cref="Monitors.WholeField"/>.
    /// </summary>
    public Mode WholeField(int index)
    {
        if (whole is null || index < 0 || index >= whole.Frequencies.Count)
        {
            throw new InputException($"no run has transformed the whole field at a frequency with the index {index}.");
        }

        var (real, imaginary) = whole.Parts(index, -Complex.ImaginaryOne);
        return new(real, imaginary);
    }

    private string RequireFluxCurve(string curve) =>
        Transforms.Plan.Monitors.Flux[Names.IndexOf("flux curve", curve, Transforms.Plan.Monitors.Flux)];
}
