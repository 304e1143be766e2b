using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Writes what <c>kite run</c>, <c>kite transmission</c> and <c>kite check</c> say about a time-domain run, as JSON or
/// as a summary in text. Implicit cells are small cells that are stepped implicitly, so that they do not shorten the
/// time step of the whole mesh.
/// </summary>
internal static class RunReport
{
    /// <summary>Writes the time step, its stability limits, and the time reached after <c>steps</c> steps.</summary>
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

    /// <summary>
    /// Adds the lines on the time step and the implicit cells to a summary, and returns that summary.
    /// </summary>
    public static TextTable AddSteps(TextTable summary, Simulation run, long steps)
    {
        string Show(double time) => TextTable.Quantity(time, run.Model.Scales.TimeUnit);
        string step = Show(run.Schedule.Step);
        string end = Show(run.Schedule.TimeAt(steps));
        string limit = Show(run.Schedule.StableStep);
        summary.Add("steps", $"{steps} of {step} to t = {end}; the stability limit is {limit}");
        return AddImplicitCells(summary, run.Schedule, run.Model);
    }

    /// <summary>Adds a line on the implicit cells to a summary if there are any, and returns that summary.</summary>
    public static TextTable AddImplicitCells(TextTable summary, Schedule schedule, Model model) =>
        schedule.ImplicitCells.Count == 0 ? summary : summary.Add(
            "implicit",
            $"{schedule.ImplicitCells.Count} small cells, "
            + $"for a step {TextTable.Quantity(schedule.Gain, format: "0.#")} times "
            + $"the explicit limit {TextTable.Quantity(schedule.ExplicitLimit, model.Scales.TimeUnit)}");

    /// <summary>
    /// Returns the JSON of a finished run, with the results of all its recorders. Every MPI rank must call this.
    /// </summary>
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

    /// <summary>Returns the text summary of a finished run, with the results of all its recorders.</summary>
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
