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
/// Runs a parameter sweep. When a parameter of the case is a list or a range, this takes the place of any command that
/// has a case, --json and --out. It runs that command in a child process at each point (a combination of the
/// parameters' values), and gathers the results in one table.
/// </summary>
internal sealed class SweepCommand
{
    private const string Kind = "sweep";
    private const string Resume = "--resume";
    private const string ResumeHelp = "Continue the sweep in --out, or else this case's latest.";

    /// <summary>
    /// The flags that are not passed on to a point's command, because the sweep sets them anew for each.
    /// </summary>
    private static readonly string[] OwnFlags = ["--json", "--out", "--overwrite", "--threads", Resume];

    private readonly ParseResult parse;
    private readonly ProblemOptions problem;
    private readonly SweepPlan plan;

    private SweepCommand(ParseResult parse, ProblemOptions problem, SweepPlan plan)
    {
        this.parse = parse;
        this.problem = problem;
        this.plan = plan;
    }

    private Command Command => parse.CommandResult.Command;

    /// <summary>Adds the flag --resume to each command that can sweep and does not have that flag already.</summary>
    public static void Prepare(RootCommand root)
    {
        foreach (Command command in root.Subcommands)
        {
            if (CanSweep(command) && Find(command, Resume) is null)
            {
                command.Add(new Option<bool>(Resume) { Description = ResumeHelp, Arity = ArgumentArity.Zero });
            }
        }
    }

    /// <summary>Returns the sweep that the command line asks for, or null if the command is to run just once.</summary>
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
            if (sweep.Has(Resume) && !sweep.ResumesItself)
            {
                throw new InputException(
                    $"--resume continues a sweep of kite {command.Name}, but no parameter is a list or a range.");
            }

            return null;
        }

        if (!CanSweep(command))
        {
            Log.Note($"kite {command.Name} does not sweep. It takes the first point, {sweep.plan.Label(0)}.");
            return null;
        }

        return sweep;
    }

    /// <summary>
    /// Computes the unfinished points, reports all points, and returns the exit code. Every MPI rank must call this.
    /// </summary>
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

        string? path = Text("--out");
        if (path is "")
        {
            throw new InputException("--out needs a folder's name.");
        }

        if (resume)
        {
            path ??= ResultFolder.Latest(input.Name, Kind);
            Sweep.RequireSame(path, key);
        }

        int? threads = BackendOptions.Threads(Text("--threads"));
        using Backend backend = Job.StartBackend(Job.Ranks > 1 ? "petsc" : null, threads);
        using ResultFolder folder = OpenFolder(path, input, resume, backend);
        var sweep = new Sweep(plan, folder);
        if (!resume)
        {
            sweep.Begin(key, backend.Communicator);
            ResolvedCase.Write(folder, input, backend);
        }

        string[] flags = PointFlags(input, backend);
        using var interrupts = new Interrupts();
        PointOutcome?[] outcomes = sweep.Complete(
            backend,
            (point, pointFolder, fromCheckpoint) =>
                ChildKite.Run(PointArguments(point, flags, pointFolder, fromCheckpoint), interrupts.Token),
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

    /// <summary>
    /// Whether the command has a --resume of its own, which continues from a checkpoint, as opposed to the one that
    /// <see cref="Prepare"/> adds.
    /// </summary>
    private bool ResumesItself => Find(Command, Resume) is { Description: not ResumeHelp };

    private static bool CanSweep(Command command) =>
        ProblemOptions.Of(command) is not null && Find(command, "--json") is not null
            && Find(command, "--out") is not null;

    private static Option? Find(Command command, string flag) =>
        command.Options.FirstOrDefault(option => option.Name == flag);

    private bool Has(string flag) =>
        Find(Command, flag) is { } option && parse.GetResult(option) is { Implicit: false };

    private string? Text(string flag) => Has(flag) ? parse.GetValue<string>(flag) : null;

    private ResultFolder OpenFolder(string? path, CaseFile input, bool resume, Backend backend)
    {
        if (path is null)
        {
            return ResultFolder.Fresh(input.Name, Kind, backend.Communicator);
        }

        return resume
            ? ResultFolder.Reopen(path, backend.Communicator)
            : ResultFolder.Claim(path, Sweep.Patterns, Has("--overwrite"), backend.Communicator);
    }

    /// <summary>Returns the flags that the sweep adds to the command of every point.</summary>
    private string[] PointFlags(CaseFile input, Backend backend)
    {
        // If there are more threads than points, the spare threads work within the points.
        int threadsPerPoint = Math.Max(1, backend.Threads.Count * backend.Communicator.Size / plan.Points.Length);
        string[] flags = Find(Command, "--threads") is null
            ? ["--json"]
            : ["--json", "--threads", $"{Math.Min(threadsPerPoint, backend.Threads.Count)}"];
        bool drawsEach = Command.Name == "mesh" || input.Root.Table(OutputKeys.Table).Has(OutputKeys.Pictures);
        return drawsEach || Find(Command, "--no-pictures") is null ? flags : [.. flags, "--no-pictures"];
    }

    /// <summary>Returns the whole command line of one point, which ends with any options for PETSc.</summary>
    private string[] PointArguments(int point, string[] flags, string pointFolder, bool fromCheckpoint) =>
    [
        .. PassedArguments(),
        .. plan.Settings(point).SelectMany(setting => new[] { "--set", setting }),
        .. flags,
        "--out", Path.GetFullPath(pointFolder),
        fromCheckpoint && ResumesItself ? Resume : "--overwrite",
        .. Environment.GetCommandLineArgs().SkipWhile(word => word != "--"),
    ];

    /// <summary>Returns the user's arguments without <see cref="OwnFlags"/> and their values.</summary>
    private IEnumerable<string> PassedArguments()
    {
        HashSet<Token> values = new(
            Command.Options.Where(option => OwnFlags.Contains(option.Name))
                .SelectMany(option => parse.GetResult(option)?.Tokens ?? []),
            ReferenceEqualityComparer.Instance);
        return from token in parse.Tokens
               where !values.Contains(token) && !(token.Type == TokenType.Option && OwnFlags.Contains(token.Value))
               select token.Value;
    }

    /// <summary>
    /// Returns the text by which --resume recognizes the same sweep. It covers all that the results depend on: the
    /// command, the case with its flags applied, and the mesh.
    /// </summary>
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

    /// <summary>
    /// Returns each distinct remark of the points once, headed by the points that made it unless all did.
    /// </summary>
    /// <param name="said">Picks the remarks, such as the warnings, out of one point's outcome.</param>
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
            {
                foreach (var (name, value) in plan.Names.Zip(plan.Points[point]))
                {
                    json.Number(name, value);
                }
            });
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

    /// <summary>
    /// Prints the points' errors and returns the exit code. A null outcome is a point that was stopped.
    /// </summary>
    private int Conclude(PointOutcome?[] outcomes)
    {
        int finished = outcomes.Count(outcome => outcome is { ExitCode: 0 });
        IEnumerable<string> errors = Remarks(outcomes, outcome =>
            outcome.ExitCode == 0
                ? []
                : outcome.Remarks("error").DefaultIfEmpty($"it ended with code {outcome.ExitCode}."));
        foreach (string error in errors)
        {
            Console.Error.WriteLine($"error: {error}");
        }

        if (outcomes.Contains(null))
        {
            Log.Note($"stopped with {finished} of {outcomes.Length} points finished. Add --resume to do the rest.");
        }

        if (finished == outcomes.Length)
        {
            return ExitCode.Done;
        }

        return outcomes.Any(outcome => outcome?.ExitCode == ExitCode.BadInput) ? ExitCode.BadInput : ExitCode.Failed;
    }
}
