using System.CommandLine;
using System.Runtime.InteropServices;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Verification;
using KiteVerify.Verification.Experiments;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;

namespace KiteVerify.Cli.Commands;

/// <summary>`kite verify`: the paper's claims, checked on every backend that can start.</summary>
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

    private readonly Option<string> only = new("--only")
    {
        HelpName = "TEXT",
        Description = "Only the checks and experiments whose names hold this text.",
    };

    private readonly BackendOptions backends;
    private readonly OutputOptions output;

    private VerifyCommand(Command command)
    {
        command.Add(full);
        command.Add(only);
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
            json.Strings("backends", used.Select(backend => backend.Name));
            json.Object("not_checked",
                () => verdict.NotChecked.ToList().ForEach(gap => json.WriteString(gap.Backend, gap.Reason)));
            json.WriteString("out", folder?.Path);
        });

    private int Run(ParseResult parse)
    {
        if (Job.Ranks > 1)
        {
            throw new InputException(
                "kite verify runs in one process. "
                + "Leave out mpiexec; `mpiexec -n 2 kite compare CASE` checks a job on several ranks.");
        }

        var selection = Selection.Of(parse.GetValue(only) ?? "", parse.GetValue(full));
        output.RefuseEarlier(parse, [JsonFile, XmlFile, HtmlFile]);
        var (started, notChecked) = StartBackends(parse);
        try
        {
            using ResultFolder? folder = Folder(parse);
            var (checks, sections) = Check(parse, selection, Suite.Scopes(started, parse.GetValue(full)));
            var verdict = new Verdict(checks, notChecked);
            Finish(parse, verdict, sections, Json(verdict, started, folder), folder);
            return verdict.Passed ? ExitCode.Done : ExitCode.Failed;
        }
        finally
        {
            started.ForEach(backend => backend.Dispose());
        }
    }

    // A backend that was asked for by name must start.
    private (List<Backend> Started, List<(string, string)> NotChecked) StartBackends(ParseResult parse)
    {
        var (chosen, threads) = (backends.Name(parse), backends.Threads(parse));
        (List<Backend> Started, List<(string, string)> NotChecked) result = ([], []);
        foreach (string name in BackendNames)
        {
            try
            {
                if (chosen is null || chosen == name)
                {
                    result.Started.Add(Job.StartBackend(name, threads));
                }
                else
                {
                    result.NotChecked.Add((name, $"--backend {chosen} left it out."));
                }
            }
            catch (InputException missing) when (chosen is null && name != BackendNames[0])
            {
                result.NotChecked.Add((name, missing.Message));
            }
        }

        return result;
    }

    // The quick checks are worth running even where nothing can be written.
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

    private (List<CheckResult> Checks, List<Section> Sections) Check(
        ParseResult parse, Selection selection, TestScope[] scopes)
    {
        (List<CheckResult> checks, List<Section> sections) = ([], []);
        void Record(CheckResult check)
        {
            checks.Add(check);
            if (!output.Json(parse))
            {
                CheckPrinter.Print(check, withHeader: checks.Count == 1);
            }
        }

        foreach (CheckResult check in Suite.Run(selection.Claims, scopes))
        {
            Record(check);
        }

        foreach (PaperExperiment experiment in selection.Experiments)
        {
            sections.Add(experiment.Run(scopes[0].Main));
            sections[^1].Checks.ToList().ForEach(Record);
        }

        return checks.Count + sections.Count > 0
            ? (checks, sections)
            : throw new InputException("--only: these checks compare two backends, and only one is in use.");
    }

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
            verdict.Gaps.ToList().ForEach(Log.Warn);
            Console.Out.WriteLine(json);
            return;
        }

        string[] files = folder is null ? [] : [$"Results: {folder.PathOf(parse.GetValue(full) ? HtmlFile : "")}"];
        Console.Out.WriteLine($"\n{string.Join('\n', [verdict.Summary, .. verdict.Gaps, .. files])}");
    }
}
