using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Says at which points, how often and at which frequencies a run in time takes the Fourier transforms of its fields.
/// The constructor refuses monitors that are empty, too large, or too fast for the time step.
/// </summary>
internal sealed class FourierPlan : MonitoredPoints
{
    // The field over the whole mesh is transformed at no more than this many frequencies.
    private const int MostWhole = 32;

    // This limits unknowns × frequencies of the whole field. Each takes 16 bytes, in memory and in every checkpoint.
    private const double MostWholeValues = 5e7;

    public FourierPlan(Monitors monitors, Simulation run, SourceActivity sources)
        : base(monitors, run.Model)
    {
        double highest = monitors.Frequencies.Concat(monitors.WholeField).Max();
        run.RequireResolved(highest, monitors.Origin);
        double values = (double)monitors.WholeField.Count * run.Model.Mesh.CellCount
            * (run.Model.Element.Electric.Size + run.Model.Element.Magnetic.Size);
        if (monitors.WholeField.Count > MostWhole || values > MostWholeValues || !monitors.WholeField.All(f => f >= 0))
        {
            throw monitors.Origin.Error(
                $"the whole field is transformed at up to {MostWhole} frequencies, none of them "
                    + "negative, and up to 5e7 values in all. List fewer under whole_field.");
        }

        if (Places.Count == 0 && monitors.WholeField.Count == 0)
        {
            throw monitors.Origin.Error("the monitors have nothing to look at. Add a probe, or name a "
                + (Model.Mesh.Dimension == 3 ? "surface under flux." : "curve under flux or fields."));
        }

        Dispersion = monitors.CorrectDispersion || Model.Ports is not null ? LeapfrogDispersion.Of(run) : default;
        Angular = [.. monitors.Frequencies.Select(frequency => Dispersion.Stepped(Math.Tau * frequency))];
        Cadence = Math.Min(sources.Cadence(highest), Math.Max(run.Schedule.Steps / 100, 1));
    }

    /// <summary>
    /// The correction for leapfrog's shift of frequencies. It changes nothing unless the monitors ask for it or the
    /// problem has ports.
    /// </summary>
    public LeapfrogDispersion Dispersion { get; }

    /// <summary>The angular frequencies of the transforms after that correction, in the user's units.</summary>
    public double[] Angular { get; }

    /// <summary>The number of steps between samples.</summary>
    public long Cadence { get; }

    public override bool AreSteady => false;

    public override double ScalarGain(int frequency) => Dispersion.ScalarGain(Angular[frequency]);
}
