using System.CommandLine;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Adaptivity;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The part of <see cref="EigenCommand"/> that serves <c>kite eigen --frequency</c>. It finds the resonances nearest to
/// a frequency with their quality factors Q, for a problem that may be lossy or open.
/// </summary>
internal sealed class ResonanceJob(BackendOptions backends, OutputOptions output, Resources resources)
{
    /// <summary>
    /// Finds and reports <c>count</c> resonances, and returns the exit code. Every MPI rank must call this.
    /// </summary>
    public int Run(ParseResult parse, CaseFile input, int count, double frequency)
    {
        Model model = Notes.Resolve(input);
        ResonantModes.Validate(model, count, frequency, Job.Ranks);
        var accuracy = new AccuracyJob(input);
        accuracy.Advise(model, HarmonicAdvice.ForResonances(model, frequency));
        using Backend backend = backends.Start(parse);
        using ResultFolder? folder = output.Out(parse) is null
            ? null
            : output.Folder(parse, input.Name, "eigen", SpectrumFiles.Patterns, backend.Communicator);
        ResonantModes modes = accuracy.Solve(new ResonanceAnalysis(count, frequency, backend), model, backend);
        Log.Warn(modes.Warnings);
        Log.Note("this count is not proved: a mode may have been missed."
            + (model.System.IsClosed
                ? " This problem is closed and lossless, so --near and --interval prove theirs." : "")
            + (model.Layer is null ? "" : $" Modes of the PML itself that were left out: {modes.LayerModes}."));
        string? result = folder is null && !output.Json(parse) ? null : JsonText.Object(json =>
        {
            json.Sizes(modes.Discretization, backend);
            json.Setting(modes.Model);
            ResonanceFiles.WriteJson(json, modes);
            accuracy.WriteJson(json, () => json.Numbers("errors", accuracy.Errors!));
            json.Strings("warnings", Log.Warnings);
            json.WriteString("out", folder?.Path);
            resources.WriteJson(json, backend);
        });
        TextTable summary = Notes.Summary(modes.Model, modes.Discretization, backend);
        if (folder is not null)
        {
            ResolvedCase.Write(folder, input, backend);
            folder.WriteText("result.json", result + "\n");
            accuracy.WriteFiles(folder);
            ResonanceFiles.Write(folder, modes, input.WantsPictures);
            summary.Add("results", folder.Path);
        }

        TextTable table = ResonanceFiles.Table(modes).WithErrors(accuracy.Errors, column: 3);
        Console.Out.Write(output.Json(parse) ? result + "\n" : $"{summary}\n{table}");
        return accuracy.Finish();
    }
}
