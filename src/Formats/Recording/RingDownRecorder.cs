using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Recording;

/// <summary>resonances.csv, resonances.png and the list of resonances.</summary>
internal sealed class RingDownRecorder(RecordedRun record, RingDownObserver observer) : IRecorder
{
    private readonly Scales scales = record.Run.Model.Scales;

    private Resonance[] Resonances => field ??= observer.Fit();

    private string ProbeName => record.Input.Problem.Probes[observer.Plan.Probe].Name;

    private (string Name, string Unit, Func<Resonance, double> Of)[] Columns =>
    [
        ("frequency", scales.FrequencyUnit, line => line.Frequency),
        ("frequency_error", scales.FrequencyUnit, line => line.FrequencyError),
        ("q", "", line => line.Q),
        ("q_error", "", line => line.QError),
        ("least_q", "", line => line.LeastQ),
        ("decay_rate", scales.TimeUnit.Length == 0 ? "" : $"1/{scales.TimeUnit}", line => line.DecayRate),
        ("amplitude", observer.Plan.Field.Unit, line => line.Amplitude),
        ("phase", "", line => line.Phase),
    ];

    public void WriteFiles()
    {
        Csv.Write(
            record.Folder,
            "resonances.csv",
            Columns.Select(column => Scales.Label(column.Name, column.Unit)),
            Resonances.Select(line => Array.ConvertAll(Columns, column => column.Of(line))));
        if (record.Draws && Array.Exists(Resonances, line => double.IsFinite(line.Q)))
        {
            new Chart($"Resonances at {ProbeName}", Scales.Label("frequency", scales.FrequencyUnit), "Q") { LogY = true }
                .Add(null, Resonances.Select(line => line.Frequency), Resonances.Select(line => line.Q), SeriesStyle.Stems)
                .Draw().Save(record.Folder.PathOf("resonances.png"));
        }
    }

    public void WriteJson(Utf8JsonWriter json) => json.Object("ringdown", () =>
    {
        json.WriteString("probe", ProbeName);
        json.WriteString("field", observer.Plan.Field.Name);
        json.Number("start", observer.Start);
        json.WriteStartArray("resonances");
        foreach (Resonance line in Resonances)
        {
            json.WriteStartObject();
            Array.ForEach(Columns, column => json.Number(column.Name, column.Of(line)));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });

    public void WriteSummary(TextTable summary)
    {
        string outcome = Resonances.Length > 0 ? $"{Resonances.Length} in the band"
            : observer.HasEnoughSamples ? "no resonance is certain; run longer, or move the probe or the source"
            : "the run stopped before there was enough to fit; lower decay";
        string start = TextTable.Quantity(observer.Start, scales.TimeUnit);
        summary.Add("ring-down", $"{observer.Plan.Field.Name} at {ProbeName} from t = {start}: {outcome}");
        foreach (Resonance line in Resonances)
        {
            string q = double.IsFinite(line.Q) ? $"= {TextTable.Quantity(line.Q)} ± {Rough(line.QError)}" : $"> {Rough(line.LeastQ)}";
            string frequency = $"{TextTable.Quantity(line.Frequency, format: "G9")} ± {Rough(line.FrequencyError, scales.FrequencyUnit)}";
            summary.Add("resonance", $"f = {frequency}, Q {q}, amplitude {Rough(line.Amplitude, observer.Plan.Field.Unit)}");
        }
    }

    private static string Rough(double value, string unit = "") => TextTable.Quantity(value, unit, "G2");
}
