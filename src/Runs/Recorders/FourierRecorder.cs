using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Reports the Fourier transforms that a run's monitors accumulated: the fields at probes and along curves, and the
/// flux and the cross section of curves. <see cref="MonitorReport"/> does the writing.
/// </summary>
internal sealed class FourierRecorder(RecordedRun record, FourierObserver observer) : IRecorder
{
    /// <summary>The finished transforms. The first use gathers them, so every MPI rank must take part in it.</summary>
    public Transforms Transforms => field ??= observer.Result();

    public IEnumerable<string> Warnings => Plausibility.Of(Transforms);

    private MonitorReport Report => new(Transforms, record.Folder, record.Draws);

    public void WriteFiles() => Report.WriteFiles();

    public void WriteJson(Utf8JsonWriter json) => json.Object("monitors", () =>
    {
        Report.WriteJson(json);
        json.Number("interval", observer.Cadence * record.Run.Schedule.Step);
    });

    public void WriteSummary(TextTable summary)
    {
        summary.Add("monitors",
            $"{Report.Range}, sampled every {(observer.Cadence == 1 ? "step" : $"{observer.Cadence} steps")}");
        Report.WriteSummary(summary);
    }
}
