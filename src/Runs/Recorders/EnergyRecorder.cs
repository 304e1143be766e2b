using System.Text.Json;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Records the energy balance of a run in time: the energy in the fields, the energy that the scheme conserves, the
/// work of the sources and the losses. It writes energy.csv during the run, and energy.png, JSON and lines of the
/// summary at its end.
/// </summary>
internal sealed class EnergyRecorder : IRecorder
{
    private static readonly string[] Quantities = ["field", "conserved", "work", "loss"];

    private readonly RecordedRun record;
    private readonly CsvSeries series;
    private readonly string unit;

    public EnergyRecorder(RecordedRun record)
    {
        this.record = record;
        unit = record.Run.Model.Scales.EnergyUnit;
        series = record.AddSeries("energy.csv", Quantities.Select(name => Scales.Label(name, unit)));
        Observer = record.Run.Add(
            new EnergyObserver(record.Cadence(OutputKeys.Table, OutputKeys.EnergyInterval)
                ?? EnergyObserver.DefaultCadence, series.Append));
    }

    public EnergyObserver Observer { get; }

    public IEnumerable<string> Warnings => Observer.Warnings(record.Run);

    public void WriteFiles()
    {
        if (record.Draws)
        {
            // Each curve is given by its column in energy.csv, where column 0 is the time.
            (int, string)[] curves = [(1, "in the fields"), (3, "work of sources"), (4, "lost")];
            SeriesChart.Draw(
                series, "Energy", Scales.Label("energy", unit), curves, record.Folder.PathOf("energy.png"));
        }
    }

    public void WriteJson(Utf8JsonWriter json) => json.Object("energy", () =>
    {
        json.Number("initial", Observer.Initial);
        json.Number("final", Observer.Latest.Field);
        json.Number("drift", Observer.Drift);
        json.Number("work", Observer.Latest.Work);
        json.Number("loss", Observer.Latest.Loss);
        json.Number("implicit_share", Observer.ImplicitShare);
    });

    public void WriteSummary(TextTable summary) => summary
        .Add("energy", $"{Show(Observer.Initial)} at the start, {Show(Observer.Latest.Field)} at the end")
        .Add("balance", $"work {Show(Observer.Latest.Work)}, loss {Show(Observer.Latest.Loss)}, "
            + $"drift {TextTable.Quantity(Observer.Drift, format: "0.0e+00")}");

    private string Show(double energy) => TextTable.Quantity(energy, unit);
}
