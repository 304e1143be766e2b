using System.CommandLine;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite check</c>. It raises the errors and warnings that <c>run</c>, <c>solve</c> or <c>eigen</c> would
/// raise for a case, and reports the unknowns, memory and time steps, without doing the computation.
/// </summary>
internal sealed class CheckCommand(Command command)
{
    private readonly ProblemOptions problem = new(command, eigen: true, time: true);
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command, files: false);

    public static Command Create()
    {
        var command = new Command(
            "check",
            "Validate a case and report its unknowns, memory and steps: "
            + "as a run if it has [time], else for solve or eigen.");
        command.SetAction(new CheckCommand(command).Run);
        return command;
    }

    private int Run(ParseResult parse)
    {
        CaseFile input = problem.Load(parse);
        Model model = Notes.Resolve(input);
        BandKeys.Validate(input.Root, model);
        using Backend backend = backends.Start(parse);

        // A case with [time] is sized as a run. Any other is sized for the frequency domain if it asks for that, and
        // otherwise as an eigenproblem.
        using Simulation? run = input.Time is { } time ? new(model, time, backend) : null;
        double? harmonicBytes = HarmonicJobs.Check(model, input);
        IDiscretization discretization = run?.Discretization
            ?? new Discretization(
                harmonicBytes is null ? model.Closed() : model.System, model.Element, backend.Partition(model.Mesh));
        double bytes = backend.Communicator.Max(
            run?.EstimatedBytes ?? harmonicBytes ?? Spectrum.RequireMemory(discretization, input.Eigen, backend));
        if (run is not null)
        {
            CaseRun.Review(input, run, ConsoleHost.Instance);
            run.Start();
        }
        else if (harmonicBytes is null)
        {
            Log.Warn(EigenAdvice.Predicted(model, input.Eigen));
        }

        if (!output.Json(parse))
        {
            TextTable summary = Notes.Summary(model, discretization, backend)
                .Add("memory",
                    $"about {MemoryLimit.Show(bytes)} per process, of {MemoryLimit.Show(MemoryLimit.Available)}");
            string verdict = Log.Warnings.Count == 0 ? "valid" : "valid, but see the warnings";
            if (run is not null)
            {
                RunReport.AddSteps(summary, run, run.Schedule.Steps);
            }

            summary.Add("case", verdict).Print();
            return ExitCode.Done;
        }

        Console.Out.WriteLine(JsonText.Object(json =>
        {
            json.Sizes(discretization, backend);
            json.Setting(model);
            json.Number("memory_bytes", Math.Round(bytes));
            json.Number("available_bytes", Math.Round(MemoryLimit.Available));
            json.Strings("warnings", Log.Warnings);
            if (run is not null)
            {
                RunReport.WriteSteps(json, run.Schedule, run.Schedule.Steps);
            }
        }));
        return ExitCode.Done;
    }
}
