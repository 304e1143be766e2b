using System.CommandLine;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Studies;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite converge</c>, a convergence study of the user's own case. It solves the case on several levels,
/// each with halved edges (an h-study) or a higher polynomial order (a p-study), and reports how the eigenvalues or the
/// probes' final values converge.
/// </summary>
internal sealed class ConvergeCommand
{
    private const int MostLevels = 13;

    private readonly Option<string> kind = new("--study")
    {
        HelpName = "h|p",
        Description = "Each level halves the edges (h, the default) or raises the order (p).",
    };

    private readonly Option<string> levels = new("--levels")
    {
        HelpName = "N",
        Description = "How many, the case as given being the first. Default: 3 or 4.",
    };

    private readonly Option<string> mode = new("--mode")
    {
        HelpName = "N",
        Description = "Follow this eigenvalue, counted from 1. Default: the first that is not zero.",
    };

    private readonly Option<string[]> exact = new("--exact")
    {
        HelpName = "VALUE",
        Description = "The true value, such as \"2*pi^2\". Repeat it for each quantity.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly ProblemOptions problem;
    private readonly BackendOptions backends;
    private readonly OutputOptions output;

    private ConvergeCommand(Command command)
    {
        command.Add(kind);
        command.Add(levels);
        command.Add(mode);
        command.Add(exact);
        problem = new ProblemOptions(command, eigen: true, time: true).WithPictures();
        backends = new(command);
        output = new(command);
    }

    public static Command Create()
    {
        var command = new Command(
            "converge",
            "How eigenvalues, or the probes at the end of a run, converge: "
            + "a table, a plot, the rate and an error estimate.");
        command.SetAction(new ConvergeCommand(command).Run);
        return command;
    }

    /// <summary>Reads a flag's text like a value in a case file, so that both get the same messages.</summary>
    private static T Read<T>(Option option, string text, Kind<T> kind) =>
        kind.Read(option.Name[2..], CaseOverride.Parse(text, new(option.Name)));

    private int Run(ParseResult parse)
    {
        CaseFile input = problem.Load(parse);
        output.RefuseEarlier(parse, StudyFiles.Patterns);
        StudyPlan plan = Plan(parse, input.Problem);
        Model model = Model.Create(input.Problem, Job.Ranks);
        Notes.Tell(model);
        plan.Validate(Job.Ranks);
        Observable observable = Observe(parse, input, model, plan);
        double[] exactValues = Exact(parse, observable);

        using Backend backend = backends.Start(parse);
        using ResultFolder folder =
            output.Folder(parse, input.Name, "converge", StudyFiles.Patterns, backend.Communicator);
        Study study = Study.Run(
            plan, observable, exactValues, backend,
            level => Log.Note($"level {level + 1} of {plan.Levels}."), Log.Warn);
        string json = StudyFiles.Json(study, backend, folder, Log.Warnings);
        ResolvedCase.Write(folder, input, backend);
        StudyFiles.Write(folder, study, json, input.WantsPictures);
        Console.Out.Write(
            output.Json(parse) ? json + "\n" : StudyTables.Text(study) + new TextTable().Add("results", folder.Path));
        return ExitCode.Done;
    }

    private StudyPlan Plan(ParseResult parse, Problem given)
    {
        StudyKind chosen =
            Read(kind, parse.GetValue(kind) ?? "h", Kinds.Choice(("h", StudyKind.H), ("p", StudyKind.P)));
        int levelCount = parse.GetValue(levels) is { } text
            ? Read(levels, text, Kinds.Whole(StudyPlan.FewestLevels, MostLevels))
            : StudyPlan.DefaultLevels(given, chosen);
        return new(given, chosen, levelCount);
    }

    /// <summary>
    /// Returns the quantities that the study follows. A case that runs in time is judged by its probes, unless the case
    /// or a flag asks for eigenvalues.
    /// </summary>
    private Observable Observe(ParseResult parse, CaseFile input, Model model, StudyPlan plan)
    {
        CaseTable eigen = input.Root.Table(EigenKeys.Table);
        int? modeNumber = parse.GetValue(mode) is { } text ? Read(mode, text, Kinds.Whole(1)) : null;
        if (modeNumber is null && eigen.Entries.Count == 0 && input.Time is { } time)
        {
            Log.Note(
                $"the time step shrinks with each level, "
                + $"and its error of order {time.Order} is part of what is observed.");
            return input.Problem.Probes.Count > 0
                ? Observable.Probes(model, plan, time)
                : throw new InputException(
                    $"{input.Source}: a study of a run follows its probes, and there is none. "
                    + "Add [[probes]], or give --mode.");
        }

        // Zero eigenvalues have no error to follow. The last argument below is how many eigenvalues are skipped.
        int zeroModes = input.Eigen.Form == FieldKind.Magnetic ? SpectralScale.Of(model.Closed()).ZeroModes : 0;
        var lowest = new LowestEigenvalues(modeNumber ?? zeroModes + 1) { Form = input.Eigen.Form };
        return input.Eigen switch
        {
            _ when modeNumber is not null =>
                Observable.Eigenvalues(model, lowest, Math.Max(zeroModes, lowest.Count - 1)),
            NearestEigenvalues nearest =>
                Observable.Eigenvalues(model, nearest with { Count = eigen.Number(EigenKeys.Count) ?? 1 }, 0),
            LowestEigenvalues when !eigen.Has(EigenKeys.Count) => Observable.Eigenvalues(model, lowest, zeroModes),
            var request => Observable.Eigenvalues(model, request, zeroModes),
        };
    }

    /// <summary>
    /// Returns the values given with --exact: either none, or one for each quantity that is followed.
    /// </summary>
    private double[] Exact(ParseResult parse, Observable observable)
    {
        double[] values = [.. (parse.GetValue(exact) ?? []).Select(text => Read(exact, text, Kinds.Number))];
        return values.Length == 0 || values.Length == observable.Names.Count
            ? values
            : throw new InputException(
                $"--exact was given {values.Length} times. Give it once for each of: {Names.List(observable.Names)}.");
    }
}
