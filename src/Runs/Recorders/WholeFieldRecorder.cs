using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Writes the Fourier transform of a run's field over the whole mesh, at each frequency that the case lists for it. The
/// real and imaginary parts go into VTK files named like those of a steady state, such as field-001-re.vtu.
/// </summary>
internal sealed class WholeFieldRecorder(RecordedRun record, WholeFieldObserver observer) : IRecorder
{
    private string[] Files => [.. observer.Frequencies.Select((_, index) => $"field-{index + 1:D3}")];

    public void WriteFiles()
    {
        var model = record.Run.Model;
        var folder = record.Folder;
        foreach (var (index, name) in Files.Index())
        {
            var (real, imaginary) = observer.Parts(index, 1);
            FieldFiles.WriteVtk(folder, $"{name}-re", real.Cells, model);
            FieldFiles.WriteVtk(folder, $"{name}-im", imaginary.Cells, model);
            if (record.Input.WantsPictures)
            {
                string frequency = TextTable.Quantity(observer.Frequencies[index], model.Scales.FrequencyUnit);
                string title =
                    $"{(model.Incident is null ? "Transform" : "Scattered transform")} at frequency {frequency}, "
                    + (model.Problem.Units.IsSI ? "real part, per Hz" : "real part");
                FieldFiles.WritePng(folder, name, title, real.Cells, model, real.Communicator);
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.Numbers("field_frequencies", observer.Frequencies);
        json.Strings("field_files", Files);
    }

    public void WriteSummary(TextTable summary) => summary.Add("transformed fields", string.Join(", ", Files));
}
