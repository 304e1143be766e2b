using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Reports how far the energy of a run has decayed at its end, and whether that decay stopped the run. Energy that is
/// left means that the Fourier transforms were cut off before the signals ended.
/// </summary>
/// <param name="stop">The observer that stops the run on decay, or null if the case asks for none.</param>
internal sealed class DecayRecorder(RecordedRun record, DecayStop? stop) : IRecorder
{
    /// <summary>A spectrum is cut off visibly if a larger share of the peak energy is left at the end.</summary>
    private const double Decayed = 1e-6;

    /// <summary>The share of the peak energy that is left. It is NaN if there never was any energy.</summary>
    public double Left => DecayStop.EnergyLeft(record.Energy.Observer);

    /// <summary>
    /// Whether the end came before the fields had died away, and before the decay that the user chose.
    /// </summary>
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
        bool spectraAreWhole = record.Input.Problem.Monitors is null || !IsCutOff;
        string left = $"{TextTable.Quantity(Left, format: "0.0e+00")} of the peak energy is left";
        summary.Add("decay", double.IsNaN(Left)
            ? "there was no energy"
            : left + outcome + (spectraAreWhole ? "" : "; the spectra are cut off"));
    }
}
