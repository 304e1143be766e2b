using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.RingDowns;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Reports a ring-down, which fits damped oscillations (lines) to a probe's signal after the sources are off. It writes
/// the resonances as resonances.csv, resonances.png, JSON and lines of the summary.
/// </summary>
internal sealed class RingDownRecorder(RecordedRun record, RingDownObserver observer) : IRecorder
{
    private readonly Scales scales = record.Run.Model.Scales;

    /// <summary>
    /// The fit's warnings. There are none if a gain of energy stopped the run before there was enough to fit.
    /// </summary>
    public IEnumerable<string> Warnings =>
        Fit.HadEnoughSamples || !record.Energy.Observer.WantsStop ? Fit.Warnings : [];

    private RingDownFit Fit => field ??= observer.Fit();

    private Resonance[] Resonances => Fit.Resonances;

    private string ProbeName => record.Input.Problem.Probes[observer.Plan.Probe].Name;

    /// <summary>The numbers that the CSV file and the JSON give for each resonance.</summary>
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
        Resonance[] decaying = Array.FindAll(Resonances, line => line.Q is > 0 and < double.PositiveInfinity);
        if (record.Draws && decaying.Length > 0)
        {
            string frequencyLabel = Scales.Label("frequency", scales.FrequencyUnit);
            var chart = new Chart($"Resonances at {ProbeName}", frequencyLabel, "Q") { LogY = true };
            chart.Add(null, decaying.Select(line => line.Frequency), decaying.Select(line => line.Q), SeriesStyle.Stems)
                .Draw()
                .Save(record.Folder.PathOf("resonances.png"));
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
            foreach (var column in Columns)
            {
                json.Number(column.Name, column.Of(line));
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    });

    public void WriteSummary(TextTable summary)
    {
        string outcome = Resonances.Length > 0
            ? $"{Resonances.Length} in the band; ± is the fit's error alone, so vary --order to see the mesh's"
            : Fit.HadEnoughSamples ? "no resonance is certain; run longer, or move the probe or the source"
            : "the run stopped before there was enough to fit; lower decay";
        string start = TextTable.Quantity(observer.Start, scales.TimeUnit);
        summary.Add("ring-down", $"{observer.Plan.Field.Name} at {ProbeName} from t = {start}: {outcome}");
        foreach (Resonance line in Resonances)
        {
            string q = double.IsFinite(line.Q)
                ? $"= {TextTable.Quantity(line.Q)} ± {Rough(line.QError)}"
                : $"> {Rough(line.LeastQ)}";
            string error = Rough(line.FrequencyError, scales.FrequencyUnit);
            string frequency = $"{TextTable.Quantity(line.Frequency, format: "G9")} ± {error}";
            string amplitude = Rough(line.Amplitude, observer.Plan.Field.Unit);
            summary.Add("resonance", $"f = {frequency}, Q {q}, amplitude {amplitude}{(line.Q < 0 ? ", growing" : "")}");
        }
    }

    private static string Rough(double value, string unit = "") => TextTable.Quantity(value, unit, "G2");
}
