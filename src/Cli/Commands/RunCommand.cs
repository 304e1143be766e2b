using System.CommandLine;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite run</c>, which steps a case in time, writes its result files and prints a summary. With --resume
/// it continues from the checkpoint of an earlier run. <see cref="CaseRun"/> does the work.
/// </summary>
internal sealed class RunCommand(Command command)
{
    private const string Kind = "run";

    private readonly ProblemOptions problem = new ProblemOptions(command, time: true).WithPictures();
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command);
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Continue the run in --out, or else this case's latest.",
        Arity = ArgumentArity.Zero,
    };

    public static Command Create()
    {
        var command =
            new Command(Kind, "Step a case in time. Results go to --out, or else to a new folder in CASE.results.");
        var handler = new RunCommand(command);
        command.Add(handler.resume);
        command.SetAction(handler.Run);
        return command;
    }

    /// <summary>
    /// Returns the folder of the run to resume: that of --out, or else the case's latest. For a new run it returns
    /// null, after refusing a folder that holds earlier results.
    /// </summary>
    public static string? Resumed(
        bool resume, ParseResult parse, OutputOptions output, string name, string kind, IReadOnlyList<string> patterns)
    {
        if (!resume)
        {
            output.RefuseEarlier(parse, patterns);
            return null;
        }

        return output.Overwrite(parse)
            ? throw new InputException("--resume continues a run and --overwrite replaces it. Give one of them.")
            : output.Out(parse) ?? ResultFolder.Latest(name, kind);
    }

    private int Run(ParseResult parse)
    {
        var resources = new Resources();
        CaseFile input = problem.Load(parse);
        input.RequireTime();
        if (input.Tolerance() is not null)
        {
            Log.Warn("a run takes no tolerance: it uses the case's order and mesh. `kite solve` does take one.");
        }

        string? resumed = Resumed(parse.GetValue(resume), parse, output, input.Name, Kind, RecordedRun.Patterns);
        using CheckpointFile? checkpoint = resumed is null ? null : CheckpointFile.Open(resumed);
        var job = new CaseRun(input, checkpoint, Job.Ranks);
        Notes.Tell(job.Model);
        using Backend backend = backends.Start(parse);
        using Simulation run = job.Simulate(backend);
        CaseRun.Review(job.Input, run, ConsoleHost.Instance);
        using ResultFolder folder = resumed is null
            ? output.Folder(parse, input.Name, Kind, RecordedRun.Patterns, backend.Communicator)
            : ResultFolder.Reopen(resumed, backend.Communicator);
        using var record = new RecordedRun(job.Input, run, folder);
        if (!job.Complete(record, backend, ConsoleHost.Instance))
        {
            return ExitCode.Failed;
        }

        string result = RunReport.Json(record, backend, resources);

        // A run that had finished before keeps the result file that it wrote then.
        if (!job.IsRepeat || !File.Exists(folder.PathOf(RecordedRun.ResultName)))
        {
            folder.WriteText(RecordedRun.ResultName, result + "\n");
        }

        record.Energy.Observer.RequirePassive(run);
        Console.Out.Write(output.Json(parse) ? result + "\n" : RunReport.Summary(record, backend).ToString());
        return ExitCode.Done;
    }
}
