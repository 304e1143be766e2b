using KiteVerify.Formats.Cases;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Recording;

/// <summary>The recorders of a case's monitors, ring-down and decay stop.</summary>
internal static class MonitorRecorders
{
    /// <summary>A spectrum is cut off visibly if a larger share of the peak energy is left at the end.</summary>
    private const double Decayed = 1e-6;

    public static IReadOnlyList<string> Patterns { get; } =
        ["fourier-probes.csv", "fourier-curve-*.csv", "flux.csv", "flux.png", "cross-section.png", "resonances.csv", "resonances.png"];

    /// <summary>Refusals and remarks before anything is written.</summary>
    public static void Review(CaseFile input, Simulation run, Action<string> warn)
    {
        if (input.Root.Has(TransmissionKeys.Table))
        {
            _ = new TransmissionCase(input);
        }

        if (new MonitorPlan(run).SourcesPreventStop)
        {
            warn("the sources act to the end, so the run cannot stop on decay. Use a pulse, or a later end.");
        }
    }

    public static IEnumerable<IRecorder?> Create(RecordedRun record)
    {
        var (fourier, ringDown, stop) = new MonitorPlan(record.Run).Attach(record.Energy.Observer);
        return
        [
            stop is null && fourier is null ? null : new DecayRecorder(record, stop),
            fourier is null ? null : new FourierRecorder(record, fourier),
            ringDown is null ? null : new RingDownRecorder(record, ringDown),
        ];
    }

    /// <summary>Whether the fields have died away, so that their transforms are complete.</summary>
    public static bool HasDecayed(RecordedRun record) => !(DecayStop.EnergyLeft(record.Energy.Observer) > Decayed);
}
