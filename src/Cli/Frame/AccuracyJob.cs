using System.Text.Json;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Adaptivity;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Carries out a case's tolerance for the commands <c>eigen</c>, <c>bands</c> and <c>solve</c>. With a tolerance, the
/// problem is solved on finer and finer discretizations until its estimated relative error is small enough, and the
/// estimates are added to the output. Without one, the problem is solved once and nothing is added.
/// </summary>
internal sealed class AccuracyJob(CaseFile input)
{
    private readonly double? tolerance = input.Tolerance();
    private readonly List<ErrorEstimate> estimates = [];

    /// <summary>The error estimate of each call of <c>Solve</c>. The list is empty without a tolerance.</summary>
    public IReadOnlyList<ErrorEstimate> Estimates => estimates;

    /// <summary>The estimated relative errors of the first result's values, or null without a tolerance.</summary>
    public IReadOnlyList<double>? Errors => estimates.FirstOrDefault()?.Errors;

    /// <summary>The errors of all results, grouped by the name of the kind of value that they belong to.</summary>
    private IEnumerable<IGrouping<string, double>> ErrorsByKind =>
        estimates.SelectMany(estimate => estimate.Names.Zip(estimate.Errors))
            .GroupBy(named => named.First, named => named.Second);

    /// <summary>
    /// Prints the given warnings about the case's own mesh. A tolerance replaces that mesh, so with one this validates
    /// the tolerance and prints the warnings about reaching it instead.
    /// </summary>
    public void Advise(Model model, IEnumerable<string> advice)
    {
        if (tolerance is { } asked)
        {
            Accuracy.Validate(model.Problem, asked);
        }

        Log.Warn(tolerance is null ? advice : AccuracyAdvice.Find(model));
    }

    /// <summary>
    /// Returns the result of an analysis, refined to the tolerance if the case has one. Every MPI rank must call this.
    /// </summary>
    public T Solve<T>(Analysis<T> analysis, Model model, Backend backend)
    {
        if (tolerance is not { } asked)
        {
            return analysis.Solve(model);
        }

        var (result, estimate) =
            new Accuracy(asked, backend) { Remesh = input.Remesher(), Progress = NoteProgress }.Reach(analysis, model);
        estimates.Add(estimate);
        return result;
    }

    /// <summary>Writes the errors, the tolerance and whether it was reached, if the case has a tolerance.</summary>
    /// <param name="writeErrors">Writes the member "errors", in the same shape as the command's values.</param>
    public void WriteJson(Utf8JsonWriter json, Action writeErrors)
    {
        if (tolerance is { } asked)
        {
            writeErrors();
            json.WriteNumber("tolerance", asked);
            json.WriteBoolean("tolerance_reached", estimates.TrueForAll(estimate => estimate.Shortfall is null));
            json.WriteString("shortfall", estimates.Find(estimate => estimate.Shortfall is not null)?.Shortfall);
        }
    }

    /// <summary>Writes the JSON member "errors" as an object with a list for each kind of value.</summary>
    public void WriteErrorsByName(Utf8JsonWriter json) => json.Object("errors", () =>
    {
        foreach (var kind in ErrorsByKind)
        {
            json.Numbers(kind.Key, kind);
        }
    });

    /// <summary>Writes each estimate's error indicator, one number for each cell, as a VTK file.</summary>
    public void WriteFiles(ResultFolder folder)
    {
        foreach (ErrorEstimate estimate in folder.IsWriter ? estimates : [])
        {
            string name = estimates.Count > 1 ? $"indicator-{estimate.Problem.Physics.Name}.vtu" : "indicator.vtu";
            CellValueFile.Write(folder.PathOf(name), estimate.Model.Mesh, "indicator", estimate.Indicator);
        }
    }

    /// <summary>Adds the largest error of each kind of value.</summary>
    public void WriteSummary(TextTable summary)
    {
        foreach (var kind in ErrorsByKind)
        {
            summary.Add($"{kind.Key} error", $"at most {TextTable.Error(kind.Max())}, estimated");
        }
    }

    /// <summary>
    /// Prints an error for each result that missed the tolerance, and returns the exit code. A command calls this after
    /// it has written its results.
    /// </summary>
    public int Finish()
    {
        string[] shortfalls = [.. estimates.Select(estimate => estimate.Shortfall).OfType<string>()];
        foreach (string shortfall in shortfalls)
        {
            Log.Error(shortfall);
        }

        return shortfalls.Length == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static void NoteProgress(AccuracyStep step) => Log.Note(
        $"solved at order {step.Order} on {step.Cells} cells"
        + (step.ErrorBefore is { } error ? $": the solve before had an error of {TextTable.Error(error)}." : "."));
}
