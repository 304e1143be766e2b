using System.CommandLine;
using System.CommandLine.Parsing;
using System.IO.Hashing;
using System.Text;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Runs.Sweeps;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Takes the place of any command with a case, --json and --out when a parameter is a list or a range.
/// </summary>
internal sealed class SweepCommand
{
    private const string Kind = "sweep";
    private const string Resume = "--resume";
    private const string ResumeHelp = "Continue the sweep in --out, or else this case's latest.";

    // These are set anew for each point.
    private static readonly string[] OwnFlags = ["--json", "--out", "--overwrite", "--threads", Resume];

    private readonly ParseResult parse;
    private readonly ProblemOptions problem;
    private readonly SweepPlan plan;

    private SweepCommand(ParseResult parse, ProblemOptions problem, SweepPlan plan) =>
        (this.parse, this.problem, this.plan) = (parse, problem, plan);

    private Command Command => parse.CommandResult.Command;

    /// <summary>Gives --resume to each command that can sweep and has none.</summary>
    public static void Prepare(RootCommand root)
    {
        foreach (
            Command command in root.Subcommands.Where(command => CanSweep(command) && Find(command, Resume) is null))
        {
            command.Add(new Option<bool>(Resume) { Description = ResumeHelp, Arity = ArgumentArity.Zero });
        }
    }

    /// <summary>Null unless the command line asks for a sweep.</summary>
    public static SweepCommand? Of(ParseResult parse)
    {
        Command command = parse.CommandResult.Command;
        if (parse.Action != command.Action || ProblemOptions.Of(command) is not { } problem)
        {
            return null;
        }

        var sweep = new SweepCommand(parse, problem, new(problem.Swept(parse)));
        if (sweep.plan.Names.Length == 0)
        {
            return sweep.Has(Resume) && !sweep.ResumesItself
                ? throw new InputException(
                    $"--resume continues a sweep of kite {command.Name}, but no parameter is a list or a range.")
                : null;
        }

        if (!CanSweep(command))
        {
            Log.Note($"kite {command.Name} does not sweep. It takes the first point, {sweep.plan.Label(0)}.");
            return null;
        }

        return sweep;
    }

    public int Run()
    {
        var resources = new Resources();
        bool resume = Has(Resume);
        CaseFile input = problem.Load(parse);
        string key = Key(input);
        if (resume && Has("--overwrite"))
        {
            throw new InputException("--resume continues a sweep and --overwrite replaces it. Give one of them.");
        }

        string? path = Text("--out") is "" ? throw new InputException("--out needs a folder's name.") : Text("--out");
        if (resume)
        {
            Sweep.RequireSame(path ??= ResultFolder.Latest(input.Name, Kind), key);
        }

        int? threads = BackendOptions.Threads(Text("--threads"));
        using Backend backend = Job.StartBackend(Job.Ranks > 1 ? "petsc" : null, threads);
        using ResultFolder folder = path is null ? ResultFolder.Fresh(input.Name, Kind, backend.Communicator)
            : resume ? ResultFolder.Reopen(path, backend.Communicator)
            : ResultFolder.Claim(path, Sweep.Patterns, Has("--overwrite"), backend.Communicator);
        var sweep = new Sweep(plan, folder);
        if (!resume)
        {
            sweep.Begin(key, backend.Communicator);
            ResolvedCase.Write(folder, input, backend);
        }

        // Threads that no point would get help within the points.
        int each = Math.Max(1, backend.Threads.Count * backend.Communicator.Size / plan.Points.Length);
        string[] flags = Find(Command, "--threads") is null
            ? ["--json"]
            : ["--json", "--threads", $"{Math.Min(each, backend.Threads.Count)}"];
        bool drawsEach = Command.Name == "mesh" || input.Root.Table(OutputKeys.Table).Has(OutputKeys.Pictures);
        flags = drawsEach || Find(Command, "--no-pictures") is null ? flags : [.. flags, "--no-pictures"];
        using var interrupts = new Interrupts();
        PointOutcome?[] outcomes = sweep.Complete(
            backend,
            (point, into, goesOn) => ChildKite.Run(
                [
                    .. Passed(), .. plan.Settings(point).SelectMany(setting => new[] { "--set", setting }), .. flags,
                    "--out", Path.GetFullPath(into), goesOn && ResumesItself ? Resume : "--overwrite",
                    .. Environment.GetCommandLineArgs().SkipWhile(word => word != "--"),
                ],
                interrupts.Token),
            resume,
            share => Console.Error.Write(Console.IsErrorRedirected || Job.Launched ? "" : $"{share,5:P0}\r"));
        var report = new SweepReport(plan, outcomes);
        report.WriteFiles(folder, Names.Printable(input.Name), input.WantsPictures);
        Log.Warn(Remarks(outcomes, outcome => outcome.Remarks("warning")));
        string result = Json(outcomes, folder, resources, backend) + "\n";
        folder.WriteText("result.json", result);
        Console.Out.Write(Has("--json") ? result : $"{report.Table()}\n{new TextTable().Add("results", folder.Path)}");
        return Conclude(outcomes);
    }

    private bool ResumesItself => Find(Command, Resume) is { Description: not ResumeHelp };

    private static bool CanSweep(Command command) =>
        ProblemOptions.Of(command) is not null && Find(command, "--json") is not null
            && Find(command, "--out") is not null;

    private static Option? Find(Command command, string flag) =>
        command.Options.FirstOrDefault(option => option.Name == flag);

    private bool Has(string flag) =>
        Find(Command, flag) is { } option && parse.GetResult(option) is { Implicit: false };

    private string? Text(string flag) => Has(flag) ? parse.GetValue<string>(flag) : null;

    private IEnumerable<string> Passed()
    {
        HashSet<Token> values = new(
            Command.Options.Where(option => OwnFlags.Contains(option.Name))
                .SelectMany(option => parse.GetResult(option)?.Tokens ?? []),
            ReferenceEqualityComparer.Instance);
        return from token in parse.Tokens
               where !values.Contains(token) && !(token.Type == TokenType.Option && OwnFlags.Contains(token.Value))
               select token.Value;
    }

    // What the results depend on: the command, the case with its flags applied, and the mesh.
    private string Key(CaseFile input)
    {
        IEnumerable<string> others =
            from option in Command.Options.Except(problem.Flags)
            where Has(option.Name) && !OwnFlags.Append("--backend").Contains(option.Name)
            select $"{option.Name} {string.Join(' ', parse.GetResult(option)!.Tokens)}";
        string given = string.Join('\n', [Command.Name, .. others, ResolvedCase.Text(input)]);
        string all = string.Join('\n', [given, .. CaseIdentity.Of(input, Model.Create(input.Problem)).Values]);
        string digest = Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(all)));

        // The digest depends on the processor's rounding, and the lines after it do not.
        return CaseSources.Digest(input) is { } files ? $"{digest}\n{given}\n{files}" : digest;
    }

    // Each is given once, with the points that it concerns unless that is all of them.
    private IEnumerable<string> Remarks(PointOutcome?[] outcomes, Func<PointOutcome, IEnumerable<string>> said) =>
        from point in outcomes.Index()
        from text in point.Item is { } outcome ? said(outcome) : []
        group point.Index by text into points
        select points.Count() == outcomes.Length
            ? points.Key
            : $"at {string.Join("; ", points.Take(3).Select(plan.Label))}"
                + $"{(points.Count() > 3 ? $" and {points.Count() - 3} more" : "")}: {points.Key}";

    private string Json(PointOutcome?[] outcomes, ResultFolder folder, Resources resources, Backend backend) =>
        JsonText.Object(json =>
    {
        json.Strings("swept", plan.Names);
        json.WriteStartArray("points");
        foreach (var (point, outcome) in outcomes.Index())
        {
            json.WriteStartObject();
            json.Object("parameters", () =>
                plan.Names.Zip(plan.Points[point]).ToList().ForEach(pair => json.Number(pair.First, pair.Second)));
            json.Number("exit_code", outcome?.ExitCode);
            json.WriteString("error", outcome?.Remarks("error").FirstOrDefault());
            json.WritePropertyName("result");
            json.WriteRawValue(outcome?.Result is null ? "null" : outcome.Json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Strings("warnings", Log.Warnings);
        json.WriteString("out", folder.Path);
        resources.WriteJson(json, backend);
    });

    private int Conclude(PointOutcome?[] outcomes)
    {
        int finished = outcomes.Count(outcome => outcome is { ExitCode: 0 });
        IEnumerable<string> errors = Remarks(outcomes, outcome =>
            outcome.ExitCode == 0
                ? []
                : outcome.Remarks("error").DefaultIfEmpty($"it ended with code {outcome.ExitCode}."));
        errors.ToList().ForEach(error => Console.Error.WriteLine($"error: {error}"));
        if (outcomes.Contains(null))
        {
            Log.Note($"stopped with {finished} of {outcomes.Length} points finished. Add --resume to do the rest.");
        }

        return finished == outcomes.Length ? ExitCode.Done
            : outcomes.Any(outcome => outcome?.ExitCode == ExitCode.BadInput) ? ExitCode.BadInput
            : ExitCode.Failed;
    }
}
