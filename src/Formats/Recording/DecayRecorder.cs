using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Recording;

/// <summary>How far the energy has decayed, which tells how complete the spectra are, and whether that ended the run.</summary>
internal sealed class DecayRecorder(RecordedRun record, DecayStop? stop) : IRecorder
{
    private double Left => DecayStop.EnergyLeft(record.Energy.Observer);

    public void WriteFiles()
    {
    }

    public void WriteJson(Utf8JsonWriter json) => json.Object("decay", () =>
    {
        json.Number("energy_left", Left);
        json.WriteBoolean("stopped", stop?.WantsStop == true);
    });

    public void WriteSummary(TextTable summary)
    {
        string outcome = stop is null ? "" : stop.WantsStop ? ", which stopped the run" : "; the end came before the decay asked for";
        bool whole = record.Input.Problem.Monitors is null || MonitorRecorders.HasDecayed(record);
        string left = $"{TextTable.Quantity(Left, format: "0.0e+00")} of the peak energy is left";
        summary.Add("decay", double.IsNaN(Left) ? "there was no energy" : left + outcome + (whole ? "" : "; the spectra are cut off"));
    }
}
