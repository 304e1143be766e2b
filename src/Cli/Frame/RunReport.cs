using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Cli.Frame;

/// <summary>What `kite run` and `kite check` say about a run.</summary>
internal static class RunReport
{
    public static void WriteSteps(Utf8JsonWriter json, Schedule schedule, long steps)
    {
        json.WriteNumber("steps", steps);
        json.Number("step", schedule.Step);
        json.Number("stable_step", schedule.StableStep);
        json.WriteNumber("implicit_cells", schedule.ImplicitCells.Count);
        json.Number("explicit_limit", schedule.ExplicitLimit);
        json.Number("step_gain", schedule.Gain);
        json.Number("end", schedule.TimeAt(steps));
    }

    public static TextTable AddSteps(TextTable summary, Simulation run, long steps)
    {
        string Show(double time) => TextTable.Quantity(time, run.Model.Scales.TimeUnit);
        var (step, end, limit) =
            (Show(run.Schedule.Step), Show(run.Schedule.TimeAt(steps)), Show(run.Schedule.StableStep));
        summary.Add("steps", $"{steps} of {step} to t = {end}; the stability limit is {limit}");
        return AddImplicitCells(summary, run.Schedule, run.Model);
    }

    public static TextTable AddImplicitCells(TextTable summary, Schedule schedule, Model model) =>
        schedule.ImplicitCells.Count == 0 ? summary : summary.Add(
            "implicit",
            $"{schedule.ImplicitCells.Count} small cells, "
            + $"for a step {TextTable.Quantity(schedule.Gain, format: "0.#")} times "
            + $"the explicit limit {TextTable.Quantity(schedule.ExplicitLimit, model.Scales.TimeUnit)}");

    /// <summary>Collective.</summary>
    public static string Json(RecordedRun record, Backend backend, Resources resources) => JsonText.Object(json =>
    {
        Simulation run = record.Run;
        json.Sizes(run.Discretization, backend);
        json.Setting(run.Model);
        WriteSteps(json, run.Schedule, run.StepIndex);
        json.Number("dofs_per_second", run.UnknownsPerSecond);
        foreach (IRecorder recorder in record.Recorders)
        {
            recorder.WriteJson(json);
        }

        json.Strings("warnings", Log.Warnings);
        json.WriteString("out", record.Folder.Path);
        resources.WriteJson(json, backend);
    });

    public static TextTable Summary(RecordedRun record, Backend backend)
    {
        Simulation run = record.Run;
        TextTable summary = AddSteps(Notes.Summary(run.Model, run.Discretization, backend), run, run.StepIndex)
            .Add("speed", TextTable.Quantity(run.UnknownsPerSecond, "unknowns/s", "0.0e+00"));
        foreach (IRecorder recorder in record.Recorders)
        {
            recorder.WriteSummary(summary);
        }

        return summary.Add("results", record.Folder.Path);
    }
}
