using System.CommandLine;
using System.Runtime.InteropServices;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Verification;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite verify</c>. It runs the checks of the project Verification, which test the claims of the cell
/// method's paper and this program, on every backend that can start. It prints the results and writes them as JSON and
/// JUnit XML, and with --full as an HTML report too.
/// </summary>
internal sealed class VerifyCommand
{
    private const string JsonFile = "result.json";
    private const string XmlFile = "junit.xml";
    private const string HtmlFile = "report.html";

    // A new backend needs only its name here.
    private static readonly string[] BackendNames = ["managed", "petsc"];

    private readonly Option<bool> full = new("--full")
    {
        Description = "Try every case, redo the paper's experiments and write an HTML report.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string[]> only = new("--only")
    {
        HelpName = "TEXT",
        Description = "Only the checks whose names hold this text, or the group of this name. It may be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> skip = new("--skip")
    {
        HelpName = "TEXT",
        Description = "Leave out the checks whose names hold this text, or the group of this name. It may be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> list = new("--list")
    {
        Description = "Print the selected checks by group, and run nothing.",
        Arity = ArgumentArity.Zero,
    };

    private readonly BackendOptions backends;
    private readonly OutputOptions output;

    private VerifyCommand(Command command)
    {
        command.Add(full);
        command.Add(only);
        command.Add(skip);
        command.Add(list);
        backends = new(command);
        output = new(command);
        command.Options.Single(option => option.Name == "--backend").Description =
            "Check only this one. Default: both.";
    }

    public static Command Create()
    {
        var command = new Command(
            "verify", "Checks the paper's claims and this program against them. Writes JSON and JUnit XML.");
        command.SetAction(new VerifyCommand(command).Run);
        return command;
    }

    private static string Json(Verdict verdict, IEnumerable<Backend> used, ResultFolder? folder) =>
        JsonText.Object(json =>
        {
            json.Checks(verdict.Checks);
            json.Skipped(verdict.Skipped);
            json.Strings("backends", used.Select(backend => backend.Name));
            json.Object("not_checked", () =>
            {
                foreach (var gap in verdict.NotChecked)
                {
                    json.WriteString(gap.Backend, gap.Reason);
                }
            });
            json.WriteString("out", folder?.Path);
        });

    /// <summary>Returns the text of --list: each group's name, followed by its checks on indented lines.</summary>
    private static string ListText(Selection selection) => string.Join(
        '\n',
        from entries in selection.Entries.GroupBy(entry => entry.Group)
        from line in entries.Select(entry => $"  {entry.Name}").Prepend(entries.Key)
        select line);

    private static string ListJson(Selection selection) => JsonText.Object(json =>
    {
        json.WriteStartArray("groups");
        foreach (var entries in selection.Entries.GroupBy(entry => entry.Group))
        {
            json.WriteStartObject();
            json.WriteString("name", entries.Key);
            json.Strings("checks", entries.Select(entry => entry.Name));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });

    private int Run(ParseResult parse)
    {
        if (Job.Ranks > 1)
        {
            throw new InputException(
                "kite verify runs in one process. "
                + "Leave out mpiexec; `mpiexec -n 2 kite compare CASE` checks a job on several ranks.");
        }

        var selection = Selection.Of(parse.GetValue(only) ?? [], parse.GetValue(skip) ?? [], parse.GetValue(full));
        string? chosen = backends.Name(parse);
        int? threads = backends.Threads(parse);
        if (parse.GetValue(list))
        {
            Console.Out.WriteLine(output.Json(parse) ? ListJson(selection) : ListText(selection));
            return ExitCode.Done;
        }

        output.RefuseEarlier(parse, [JsonFile, XmlFile, HtmlFile]);
        var (started, notChecked) = StartBackends(chosen, threads);
        try
        {
            using ResultFolder? folder = Folder(parse);
            var run = new SuiteRun(selection, Suite.Scopes(started, parse.GetValue(full)));
            Check(parse, run);
            var verdict = new Verdict(run.Runs, run.Skipped, notChecked);
            Finish(parse, verdict, run.Sections, Json(verdict, started, folder), folder);
            return verdict.Passed ? ExitCode.Done : ExitCode.Failed;
        }
        finally
        {
            foreach (Backend backend in started)
            {
                backend.Dispose();
            }
        }
    }

    /// <summary>
    /// Starts the chosen backend, or all that can start if none was chosen. Returns them, and the name of each other
    /// backend with the reason why it is not checked. A backend that was asked for by name must start.
    /// </summary>
    private static (List<Backend> Started, List<(string, string)> NotChecked) StartBackends(
        string? chosen, int? threads)
    {
        List<Backend> started = [];
        List<(string, string)> notChecked = [];
        foreach (string name in BackendNames)
        {
            try
            {
                if (chosen is null || chosen == name)
                {
                    started.Add(Job.StartBackend(name, threads));
                }
                else
                {
                    notChecked.Add((name, $"--backend {chosen} left it out."));
                }
            }
            catch (InputException missing) when (chosen is null && name != BackendNames[0])
            {
                notChecked.Add((name, missing.Message));
            }
        }

        return (started, notChecked);
    }

    /// <summary>
    /// Returns the result folder. If the default folder cannot be made and --full is absent, it warns and returns null,
    /// because the quick checks are worth running even where nothing can be written.
    /// </summary>
    private ResultFolder? Folder(ParseResult parse)
    {
        try
        {
            return output.Folder(parse, "kite", "verify", [JsonFile, XmlFile, HtmlFile], SingleRank.Instance);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException
            && output.Out(parse) is null && !parse.GetValue(full))
        {
            Log.Warn($"no result files are written: {error.Message}");
            return null;
        }
    }

    /// <summary>Runs the checks, and prints each result as it arrives unless --json is given.</summary>
    private void Check(ParseResult parse, SuiteRun run)
    {
        foreach (var (index, check) in run.Results().Index())
        {
            if (!output.Json(parse))
            {
                CheckPrinter.Print(check, withHeader: index == 0);
            }
        }

        if (run.Runs.Count == 0)
        {
            throw new InputException("the selected checks compare two backends, and only one is in use.");
        }
    }

    /// <summary>Writes the result files, and prints the verdict or the JSON.</summary>
    private void Finish(ParseResult parse, Verdict verdict, List<Section> sections, string json, ResultFolder? folder)
    {
        folder?.WriteText(JsonFile, json + "\n");
        folder?.WriteText(XmlFile, JUnitFile.Text(verdict));
        if (parse.GetValue(full))
        {
            string origin =
                $"kite {ResolvedCase.Version} on {RuntimeInformation.FrameworkDescription} "
                + $"({RuntimeInformation.RuntimeIdentifier})";
            folder?.WriteText(HtmlFile, HtmlReport.Text(verdict, sections, origin));
        }

        if (output.Json(parse))
        {
            Log.Warn(verdict.Gaps);
            Console.Out.WriteLine(json);
            return;
        }

        string[] files = folder is null ? [] : [$"Results: {folder.PathOf(parse.GetValue(full) ? HtmlFile : "")}"];
        Console.Out.WriteLine($"\n{string.Join('\n', [verdict.Summary, .. verdict.Gaps, .. files])}");
    }
}
