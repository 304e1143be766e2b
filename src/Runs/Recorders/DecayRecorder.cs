using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// How far the energy has decayed, which tells how complete the spectra are, and whether that ended the run.
/// </summary>
internal sealed class DecayRecorder(RecordedRun record, DecayStop? stop) : IRecorder
{
    /// <summary>A spectrum is cut off visibly if a larger share of the peak energy is left at the end.</summary>
    private const double Decayed = 1e-6;

    public double Left => DecayStop.EnergyLeft(record.Energy.Observer);

    /// <summary>The end came before the fields had died away, and before the decay that the user chose.</summary>
    public bool IsCutOff => Left > Decayed && stop?.WantsStop != true;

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
        string outcome = stop is null ? ""
            : stop.WantsStop ? ", which stopped the run" : "; the end came before the decay asked for";
        bool whole = record.Input.Problem.Monitors is null || !IsCutOff;
        string left = $"{TextTable.Quantity(Left, format: "0.0e+00")} of the peak energy is left";
        summary.Add("decay", double.IsNaN(Left)
            ? "there was no energy"
            : left + outcome + (whole ? "" : "; the spectra are cut off"));
    }
}
