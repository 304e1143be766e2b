using System.Text;
using System.Text.Json.Nodes;
using KiteVerify.Algebra.Threads;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Files;
using KiteVerify.Formats.Results;

namespace KiteVerify.Runs.Sweeps;

/// <summary>What a command said at one point of a sweep.</summary>
/// <param name="Json">Its standard output.</param>
/// <param name="Log">Its notes, warnings and error.</param>
internal sealed record PointOutcome(int ExitCode, string Json, string Log)
{
    /// <summary>Null if it gave none. A command that fails may still give its best.</summary>
    public JsonObject? Result { get; } =
        Json.StartsWith('{') && Json.TrimEnd().EndsWith('}') ? JsonNode.Parse(Json) as JsonObject : null;

    public IEnumerable<string> Remarks(string level) =>
        from line in Log.Split('\n', StringSplitOptions.TrimEntries)
        where line.StartsWith($"{level}: ", StringComparison.Ordinal)
        select line[(level.Length + 2)..];
}

/// <summary>
/// Carries a command out at each point of a plan, in a folder of its own, and keeps what it said there.
/// </summary>
internal sealed class Sweep(SweepPlan plan, ResultFolder folder)
{
    private const string OutcomeName = "point.json";
    private const string KeyName = "sweep.key";

    /// <summary>
    /// The command at a point, into a folder, going on from a checkpoint there or not. Null if it was stopped.
    /// </summary>
    public delegate PointOutcome? Command(int point, string folder, bool resume);

    public static IReadOnlyList<string> Patterns { get; } = [KeyName, "sweep.csv", "sweep.png", "result.json"];

    /// <summary>Refuses a folder whose sweep was another one.</summary>
    public static void RequireSame(string path, string key)
    {
        string file = Path.Combine(path, KeyName);
        if (!File.Exists(file) || !Match(File.ReadAllText(file), key))
        {
            throw new InputException(File.Exists(file)
                ? $"{path} holds a sweep of another case, mesh or command line. Give the same, or leave out --resume."
                : $"{path} holds no sweep to resume. Give its folder with --out, or leave out --resume.");
        }
    }

    /// <summary>Forgets the points of any earlier sweep in the folder. Collective.</summary>
    public void Begin(string key, ICommunicator ranks)
    {
        foreach (string earlier in folder.IsWriter ? Directory.GetDirectories(folder.Path, "point-*") : [])
        {
            File.Delete(Path.Combine(earlier, OutcomeName));
        }

        folder.WriteText(KeyName, key);
        ranks.Max(0);
    }

    /// <summary>Does the points that are not finished. Those that were stopped are null. Collective.</summary>
    public PointOutcome?[] Complete(Backend backend, Command command, bool resume, Action<double>? progress = null)
    {
        int[] open = [.. Enumerable.Range(0, plan.Points.Length).Where(point => Read(point) is not { ExitCode: 0 })];

        // No rank finishes a point before all have made this list.
        backend.Communicator.Max(0);
        SharedJobs.Run(backend, open.Length, _ => command, (run, job) => Do(run, open[job], resume), progress);
        return [.. Enumerable.Range(0, plan.Points.Length).Select(Read)];
    }

    // A key is a digest, which may be followed by all that it was computed from.
    private static bool Match(string saved, string present)
    {
        var (first, second) = (saved.Split('\n', 2), present.Split('\n', 2));
        return first[0] == second[0]
            || (first.Length == 2 && second.Length == 2 && CaseIdentity.Agree(first[1], second[1]));
    }

    private double[] Do(Command command, int point, bool resume)
    {
        string path = folder.PathOf(plan.Folder(point));
        resume &= Directory.Exists(path)
            && Directory.EnumerateFiles(path, CheckpointFile.Name, SearchOption.AllDirectories).Any();
        PointOutcome? outcome = command(point, path, resume);

        // The checkpoint may be left from another sweep.
        if ((resume && outcome is { ExitCode: 2 } ? command(point, path, resume: false) : outcome) is { } done)
        {
            var saved = new JsonObject { ["exit_code"] = done.ExitCode, ["log"] = done.Log, ["result"] = done.Result };
            AtomicFile.Write(Path.Combine(Directory.CreateDirectory(path).FullName, OutcomeName),
                Encoding.UTF8.GetBytes(saved.ToJsonString()));
        }

        return [];
    }

    private PointOutcome? Read(int point)
    {
        string file = Path.Combine(folder.PathOf(plan.Folder(point)), OutcomeName);
        return File.Exists(file) && JsonNode.Parse(File.ReadAllText(file)) is { } saved
            ? new((int)saved["exit_code"]!, saved["result"]?.ToJsonString() ?? "", (string)saved["log"]!)
            : null;
    }
}
