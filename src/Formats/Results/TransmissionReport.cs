using System.Text.Json;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports the shares of the incident power that a device transmits, reflects and loses at each frequency, as
/// transmission.csv, transmission.png, JSON and a text table.
/// </summary>
internal sealed class TransmissionReport(TransmissionSpectrum spectrum, ResultFolder folder, Model model)
{
    private readonly SpectraWriter writer = new(folder, model, spectrum.Frequencies);

    private readonly (string Name, double[] Values)[] shares =
        [("transmission", spectrum.Transmission), ("reflection", spectrum.Reflection), ("loss", [.. spectrum.Loss])];

    /// <summary>The files that this report may write.</summary>
    public static IReadOnlyList<string> Patterns { get; } = ["transmission.csv", "transmission.png"];

    public void WriteFiles(bool draw)
    {
        writer.WriteCsv(
            "transmission.csv", [.. shares, (Scales.Label("incident", writer.FluxUnit), spectrum.Incident)]);
        if (draw)
        {
            writer.Draw("transmission.png", "Transmission and reflection", "share of the incident power", shares);
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.Numbers("frequencies", spectrum.Frequencies);
        foreach (var (name, values) in shares)
        {
            json.Numbers(name, values);
        }

        json.Numbers("incident", spectrum.Incident);
    }

    public TextTable Table()
    {
        var table = new TextTable([writer.FrequencyLabel, .. shares.Select(share => share.Name)]);
        foreach (var (row, frequency) in spectrum.Frequencies.Index())
        {
            table.Add(
                [TextTable.Quantity(frequency), .. shares.Select(share => TextTable.Quantity(share.Values[row]))]);
        }

        return table;
    }
}
