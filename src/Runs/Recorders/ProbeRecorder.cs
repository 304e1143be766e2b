using System.Text.Json;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Records the fields at a case's probes (its named points) in a run in time. It writes probes.csv during the run. At
/// the end it draws probes.png, and reports each probe's last values in the JSON and the summary.
/// </summary>
internal sealed class ProbeRecorder : IRecorder
{
    private const int MostCurves = 10;
    private const string Imaginary = ".im";

    private readonly RecordedRun record;
    private readonly IReadOnlyList<Probe> probes;
    private readonly IReadOnlyList<ScaledField> fields;

    public ProbeRecorder(RecordedRun record)
    {
        this.record = record;
        probes = record.Input.Problem.Probes;
        fields = record.Run.Model.Fields;
        string[] parts = record.Run.Stepper.Imaginary is null ? [""] : ["", Imaginary];
        Series = record.AddSeries(
            "probes.csv",
            from part in parts
            from probe in probes
            from field in fields
            select Scales.Label($"{probe.Name}.{field.Name}{part}", field.Unit));
        long cadence = record.Cadence(OutputKeys.Table, OutputKeys.ProbeInterval)
            ?? ProbeObserver.DefaultCadence(record.Run);
        Observer = new(record.Run, cadence, Series.Append);
        if (probes.Count > 0)
        {
            record.Run.Add(Observer);
        }
    }

    public ProbeObserver Observer { get; }

    public CsvSeries Series { get; }

    public void WriteFiles()
    {
        if (record.Draws && probes.Count > 0)
        {
            ScaledField shown = record.Run.Model.LeadingField;
            int column = 1 + fields.ToList().IndexOf(shown);
            (int, string)[] curves =
                [.. probes.Take(MostCurves).Select((probe, index) => (column + index * fields.Count, probe.Name))];
            string title = probes.Count > MostCurves ? $"The first {MostCurves} probes" : "Probes";
            SeriesChart.Draw(Series, title, shown.Label, curves, record.Folder.PathOf("probes.png"));
        }
    }

    public void WriteJson(Utf8JsonWriter json) => json.Object("probes", () =>
    {
        foreach (var (index, probe) in probes.Index())
        {
            json.Object(probe.Name, () =>
            {
                foreach (var latest in Latest(index))
                {
                    json.Number(latest.Name, latest.Value);
                }
            });
        }
    });

    public void WriteSummary(TextTable summary)
    {
        foreach (var (index, probe) in probes.Index())
        {
            IEnumerable<string> values =
                Latest(index).Select(value => $"{value.Name} = {TextTable.Quantity(value.Value, value.Unit, "G9")}");
            summary.Add($"probe {probe.Name}", string.Join(", ", values));
        }
    }

    /// <summary>Returns a probe's last value of each field, followed by the imaginary parts if there are any.</summary>
    private (string Name, string Unit, double Value)[] Latest(int probe) =>
    [
        .. fields.Zip(Observer.Latest(probe).ToArray(), (field, value) => (field.Name, field.Unit, value)),
        .. fields.Zip(
            Observer.LatestImaginary(probe).ToArray(), (field, value) => (field.Name + Imaginary, field.Unit, value)),
    ];
}
