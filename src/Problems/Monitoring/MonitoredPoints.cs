using KiteVerify.Problems.FarFields;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Lists the points at which a problem's monitors take complex amplitudes: first the probes, then the Gauss points of
/// each curve, and in a run in time those of the ports. Steady states use this class as it is, and runs use
/// <see cref="FourierPlan"/>.
/// </summary>
internal class MonitoredPoints
{
    public const int MostFrequencies = 100_000;

    // This limits points × frequencies. Each takes 48 bytes, in memory and in every checkpoint.
    private const double MostValues = 5e6;

    public MonitoredPoints(Monitors monitors, Model model)
    {
        Monitors = monitors;
        Model = model;
        if (monitors.Frequencies.Count is 0 or > MostFrequencies
            || !monitors.Frequencies.All(frequency => frequency >= 0))
        {
            throw monitors.Origin.Error($"monitors take 1 to {MostFrequencies} frequencies, none of them negative.");
        }

        FarCurve = monitors.FarField is null ? null : new(model, monitors);
        List<CornerPoint[]> places = [.. model.ProbePlaces];
        foreach (string name in monitors.Curves)
        {
            Curves[name] = MonitoredCurve.Of(model, name, places.Count, monitors.Origin);
            places.AddRange(Curves[name].Points.Select(point => point.Places));
        }

        FirstOfPorts = places.Count;
        places.AddRange(AreSteady ? [] : model.Ports?.Points.Select(point => point.Places) ?? []);
        if ((double)places.Count * monitors.Frequencies.Count > MostValues)
        {
            throw monitors.Origin.Error(
                $"{places.Count} points at {monitors.Frequencies.Count} frequencies pass the limit of 5e6 values. "
                + "Take fewer of either.");
        }

        Places = places;
    }

    public Monitors Monitors { get; }

    public Model Model { get; }

    public FarCurve? FarCurve { get; }

    public Dictionary<string, MonitoredCurve> Curves { get; } = [];

    /// <summary>Where each point lies in the mesh. A point on an edge or a vertex has a place on every side.</summary>
    public IReadOnlyList<CornerPoint[]> Places { get; }

    /// <summary>The index of the ports' first point. Steady states read their ports themselves.</summary>
    public int FirstOfPorts { get; }

    /// <summary>The number of field components at each point.</summary>
    public int ValuesPerPoint => FieldValue.PackedLength(Model.Mesh.Dimension);

    /// <summary>Whether the values are amplitudes of steady states, and not Fourier transforms of a run.</summary>
    public virtual bool AreSteady => true;

    /// <summary>Returns the stored scalar field divided by the true one, at the frequency with this index.</summary>
    public virtual double ScalarGain(int frequency) => 1;
}
