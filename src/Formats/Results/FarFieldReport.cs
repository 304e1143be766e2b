using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports the far field of a run or of steady states as far-field.csv, a polar plot, JSON and a line of the summary. A
/// "row" here is the index of a monitored frequency.
/// </summary>
internal sealed class FarFieldReport(Transforms transforms, FarField far)
{
    private const string Table = "far-field.csv";
    private const int MostDrawn = 5;

    private readonly Model model = transforms.Plan.Model;

    /// <summary>The files that this report may write.</summary>
    public static IReadOnlyList<string> Patterns { get; } = [Table, "far-field.png"];

    private IEnumerable<int> Rows => Enumerable.Range(0, transforms.Frequencies.Count);

    /// <summary>
    /// For each frequency, the index of the angle with the greatest directivity, and that directivity.
    /// </summary>
    private (int Index, double Item)[] Peaks =>
        field ??= [.. Rows.Select(row => far.Directivity(row).Index().MaxBy(entry => entry.Item))];

    public void WriteFiles(ResultFolder folder, SpectraWriter writer, bool draws)
    {
        if (!folder.IsWriter)
        {
            return;
        }

        ScaledField scalar = model.Fields[2];
        string unit = scalar.Unit.Length == 0 ? "" : $"{scalar.Unit} √m{(transforms.Plan.AreSteady ? "" : "/Hz")}";
        string[] columns =
        [
            writer.FrequencyLabel, "angle [deg]", Scales.Label($"{scalar.Name}.re", unit),
            Scales.Label($"{scalar.Name}.im", unit),
            "directivity",
            .. model.Incident is null ? [] : new[] { Scales.Label("scattering_width", writer.WidthUnit) },
        ];
        Csv.Write(folder, Table, columns, Rows.SelectMany(Lines));
        if (draws)
        {
            // The plot shows a few frequencies, evenly spread from the first to the last.
            int count = transforms.Frequencies.Count, drawn = Math.Min(count, MostDrawn);
            (string, IReadOnlyList<double>)[] curves =
            [
                .. from curve in Enumerable.Range(0, drawn)
                   let row = curve * (count - 1) / Math.Max(drawn - 1, 1)
                   select (
                       $"f = {TextTable.Quantity(transforms.Frequencies[row], model.Scales.FrequencyUnit)}",
                       model.Incident is null ? far.Directivity(row) : far.ScatteringWidth(row)),
            ];
            string title = model.Incident is null
                ? "Directivity"
                : $"Bistatic scattering width over 1 {writer.WidthUnit}".TrimEnd();
            PolarChart.Draw(far.Copies > 1 ? $"{title}, with the mirror images" : title, curves)
                .Save(folder.PathOf("far-field.png"));
        }
    }

    public void WriteJson(Utf8JsonWriter json) => json.Object("far_field", () =>
    {
        json.WriteString("file", Table);
        json.WriteNumber("copies", far.Copies);
        json.Numbers("directivity", Peaks.Select(peak => peak.Item));
        json.Numbers("peak_angle", Peaks.Select(peak => far.Angles[peak.Index]));
        json.Numbers("power", Rows.Select(far.Power));
        if (model.Incident is not null)
        {
            json.Numbers("scattering_width", Rows.Zip(transforms.Intensity(), (row, whole) => far.Power(row) / whole));
        }
    });

    public void WriteSummary(TextTable summary, MonitorReport monitors)
    {
        double angle = far.Angles[Peaks.MaxBy(peak => peak.Item).Index];
        summary.Add("directivity", $"{monitors.Greatest([.. Peaks.Select(peak => peak.Item)], "")}, "
            + $"toward {TextTable.Quantity(angle, "degrees")}"
            + (far.Copies > 1 ? $"; {far.Copies} times that if the mirror walls are real ones" : ""));
    }

    /// <summary>Returns the table's lines for one frequency, one for each angle.</summary>
    private IEnumerable<double[]> Lines(int row)
    {
        IReadOnlyList<double> directivity = far.Directivity(row);
        IReadOnlyList<double> width = model.Incident is null ? [] : far.ScatteringWidth(row);
        return far.Amplitude(row).Select((value, at) => (double[])
            [transforms.Frequencies[row], far.Angles[at], value.Real, value.Imaginary,
                directivity[at], .. width.Skip(at).Take(1)]);
    }
}
