using System.CommandLine;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Adaptivity;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Steady;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite solve</c>, which works in the frequency domain. It computes the steady state (the time-harmonic
/// field that the sources drive) at each frequency of the case's [monitors] table, and reports it.
/// </summary>
internal sealed class SolveCommand(Command command)
{
    private const string Kind = "solve";

    private static readonly string[] Patterns = [.. SteadyReport.Patterns, "indicator.vtu"];

    private readonly ProblemOptions problem = new ProblemOptions(command).WithPictures().WithTolerance();
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command);

    public static Command Create()
    {
        var command = new Command(
            Kind,
            "The steady state at each frequency of [monitors]. "
            + "Results go to --out, or else to a new folder in CASE.results.");
        command.SetAction(new SolveCommand(command).Run);
        return command;
    }

    private int Run(ParseResult parse)
    {
        var resources = new Resources();
        CaseFile input = problem.Load(parse);
        output.RefuseEarlier(parse, Patterns);
        Model model = Notes.Resolve(input);
        var plan = new SteadyPlan(model, Job.Ranks);
        var accuracy = new AccuracyJob(input);
        accuracy.Advise(model, HarmonicAdvice.ForSteadyStates(model, plan.Points.Monitors));
        using Backend backend = backends.Start(parse);
        using ResultFolder folder = output.Folder(parse, input.Name, Kind, Patterns, backend.Communicator);
        ResolvedCase.Write(folder, input, backend);
        SteadyState state = accuracy.Solve(new SteadyAnalysis(backend, plan), model, backend);

        // A tolerance may have replaced the case's order and mesh.
        model = state.Plan.Model;
        Log.Warn(state.Warnings);
        var report = new SteadyReport(state, folder, input.WantsPictures);
        report.WriteFiles();
        accuracy.WriteFiles(folder);

        // This discretization of the whole mesh serves only to report the numbers of unknowns.
        var whole = new Discretization(model.System, model.Element);
        string result = JsonText.Object(json =>
        {
            json.Sizes(whole, backend);
            json.Setting(model);
            report.WriteJson(json);
            accuracy.WriteJson(json, () => accuracy.WriteErrorsByName(json));
            json.Strings("warnings", Log.Warnings);
            json.WriteString("out", folder.Path);
            resources.WriteJson(json, backend);
        });
        folder.WriteText("result.json", result + "\n");
        TextTable summary = Notes.Summary(model, whole, backend);
        report.WriteSummary(summary);
        accuracy.WriteSummary(summary);
        Console.Out.Write(output.Json(parse) ? result + "\n" : summary.Add("results", folder.Path).ToString());
        return accuracy.Finish();
    }
}
