using System.Text.Json;
using KiteVerify.Formats.Results;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Reports the waves through the waveguide ports in a run in time, and the launched mode's column of the S-matrix. They
/// follow from the Fourier transforms, so this recorder needs no observer or state of its own.
/// </summary>
internal sealed class PortRecorder(RecordedRun record, FourierRecorder fourier) : IRecorder
{
    private PortReport Report =>
        field ??= new(fourier.Transforms.Scattering!, record.Run.Model, record.Folder, record.Draws);

    public void WriteFiles() => Report.WriteFiles();

    public void WriteJson(Utf8JsonWriter json) => Report.WriteJson(json);

    public void WriteSummary(TextTable summary) => Report.WriteSummary(summary);
}
