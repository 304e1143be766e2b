using System.CommandLine;
using System.Text.Json;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite transmission</c>. It steps a case in time twice, without its device (the reference run) and with
/// it, and reports the shares of the incident power that are transmitted and reflected at each frequency.
/// <see cref="TransmissionRuns"/> does the work.
/// </summary>
internal sealed class TransmissionCommand(Command command)
{
    private const string Kind = "transmission";

    private readonly ProblemOptions problem = new ProblemOptions(command, time: true).WithPictures();
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command);
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Continue the runs in --out, or else this case's latest.",
        Arity = ArgumentArity.Zero,
    };

    public static Command Create()
    {
        var command = new Command(
            Kind, "Transmission and reflection of a case's device, normalized by a reference run without it.");
        var handler = new TransmissionCommand(command);
        command.Add(handler.resume);
        command.SetAction(handler.Run);
        return command;
    }

    private static void WriteRun(Utf8JsonWriter json, string name, RunOutcome run) => json.Object(name, () =>
    {
        RunReport.WriteSteps(json, run.Schedule, run.Steps);
        json.Number("energy_left", run.EnergyLeft);
    });

    private int Run(ParseResult parse)
    {
        var resources = new Resources();
        CaseFile input = problem.Load(parse);
        string? resumed = Resumed(parse, input);
        var runs = new TransmissionRuns(input, resumed, Job.Ranks);
        Notes.Tell(runs.Model);
        using Backend backend = backends.Start(parse);
        double step = runs.CommonStep(backend, ConsoleHost.Instance);
        using ResultFolder folder =
            resumed is null ? NewFolder(parse, input, backend) : ResultFolder.Reopen(resumed, backend.Communicator);
        TransmissionResult? outcome = runs.Complete(step, folder, backend, ConsoleHost.Instance);
        if (outcome is null)
        {
            // A run was interrupted.
            return ExitCode.Failed;
        }

        var (report, reference, device) = outcome;
        string result = JsonText.Object(json =>
        {
            json.Sizes(device.Discretization, backend);
            json.Setting(runs.Model);
            report.WriteJson(json);
            WriteRun(json, TransmissionRuns.Reference, reference);
            WriteRun(json, TransmissionRuns.Device, device);
            json.Strings("warnings", Log.Warnings);
            json.WriteString("out", folder.Path);
            resources.WriteJson(json, backend);
        }) + "\n";
        folder.WriteText(RecordedRun.ResultName, result);
        TextTable summary = Notes.Summary(runs.Model, device.Discretization, backend);
        RunReport.AddImplicitCells(summary, device.Schedule, runs.Model).Add("results", folder.Path);
        Console.Out.Write(output.Json(parse) ? result : $"{summary}\n{report.Table()}");
        return ExitCode.Done;
    }

    /// <summary>
    /// Returns the folder of the runs to resume. For new runs it returns null, after refusing folders that hold earlier
    /// results.
    /// </summary>
    private string? Resumed(ParseResult parse, CaseFile input)
    {
        string? path =
            RunCommand.Resumed(parse.GetValue(resume), parse, output, input.Name, Kind, TransmissionRuns.Patterns);
        if (path is null && Job.IsRoot && output.Out(parse) is { } chosen && !output.Overwrite(parse))
        {
            TransmissionRuns.RefuseEarlier(chosen);
        }

        return path;
    }

    /// <summary>Returns the result folder for new runs, with an empty subfolder for each of the two.</summary>
    private ResultFolder NewFolder(ParseResult parse, CaseFile input, Backend backend)
    {
        ResultFolder folder = output.Folder(parse, input.Name, Kind, TransmissionRuns.Patterns, backend.Communicator);
        TransmissionRuns.Claim(folder, output.Overwrite(parse), backend.Communicator);
        return folder;
    }
}
