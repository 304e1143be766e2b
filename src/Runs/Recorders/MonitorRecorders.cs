using KiteVerify.Formats.Results;
using KiteVerify.Problems.Transients;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Creates the recorders for what a case may ask of a run in time: Fourier transforms (monitors), ports, the fit of
/// resonances (ring-down), and the stop once the energy has decayed.
/// </summary>
internal static class MonitorRecorders
{
    /// <summary>The files that these recorders may write, with wildcards.</summary>
    public static IReadOnlyList<string> Patterns { get; } =
        ["fourier-probes.csv", "fourier-curve-*.csv", "flux.csv", "flux.png", "cross-section.png",
            "resonances.csv", "resonances.png", "field-*.*vtu", "field-*.png", .. FarFieldReport.Patterns,
            .. PortReport.Patterns];

    /// <summary>
    /// Adds the observers to the run, and returns their recorders, with null for each that the case does not ask for.
    /// </summary>
    public static IEnumerable<IRecorder?> Create(RecordedRun record)
    {
        MonitorObservers observers = new MonitorPlan(record.Run).Attach(record.Energy.Observer);
        var (fourier, ringDown, stop) = observers;
        FourierRecorder? transforms = fourier is null ? null : new(record, fourier);
        return
        [
            stop is null && fourier is null ? null : new DecayRecorder(record, stop),
            transforms,
            record.Run.Model.Ports is null ? null : new PortRecorder(record, transforms!),
            observers.WholeField is { } whole ? new WholeFieldRecorder(record, whole) : null,
            ringDown is null ? null : new RingDownRecorder(record, ringDown),
        ];
    }
}
