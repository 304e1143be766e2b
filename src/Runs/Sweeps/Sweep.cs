using System.Text;
using System.Text.Json.Nodes;
using KiteVerify.Algebra.Threads;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Files;
using KiteVerify.Formats.Results;

namespace KiteVerify.Runs.Sweeps;

/// <summary>The exit code and output of a kite command that was run at one point of a parameter sweep.</summary>
/// <param name="Json">The command's standard output.</param>
/// <param name="Log">The command's standard error, with its notes, warnings and error.</param>
internal sealed record PointOutcome(int ExitCode, string Json, string Log)
{
    /// <summary>
    /// The JSON object that the command printed, or null if it printed none. A command that fails may still print its
    /// best result.
    /// </summary>
    public JsonObject? Result { get; } =
        Json.StartsWith('{') && Json.TrimEnd().EndsWith('}') ? JsonNode.Parse(Json) as JsonObject : null;

    /// <summary>Returns the texts of the log's lines of one level: "note", "warning" or "error".</summary>
    public IEnumerable<string> Remarks(string level) =>
        from line in Log.Split('\n', StringSplitOptions.TrimEntries)
        where line.StartsWith($"{level}: ", StringComparison.Ordinal)
        select line[(level.Length + 2)..];
}

/// <summary>
/// Carries out a parameter sweep. It runs a command at each point of a plan (a combination of the parameters' values),
/// in a subfolder of its own, and keeps the outcome there in point.json. The points are shared among MPI ranks and
/// threads. The file sweep.key holds the key, a text that identifies the sweep when it is resumed.
/// </summary>
internal sealed class Sweep(SweepPlan plan, ResultFolder folder)
{
    private const string OutcomeName = "point.json";
    private const string KeyName = "sweep.key";

    /// <summary>Runs the command at a point, and returns its outcome, or null if it was stopped.</summary>
    /// <param name="folder">The folder for the point's results.</param>
    /// <param name="resume">Whether to continue from a checkpoint in that folder.</param>
    public delegate PointOutcome? Command(int point, string folder, bool resume);

    /// <summary>The names of the files that a sweep writes beside its points' subfolders.</summary>
    public static IReadOnlyList<string> Patterns { get; } = [KeyName, "sweep.csv", "sweep.png", "result.json"];

    /// <summary>Throws unless the folder at <c>path</c> holds a sweep with the given key.</summary>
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

    /// <summary>
    /// Deletes the outcomes of any earlier sweep in the folder, and stores the new key. Every MPI rank must call this.
    /// </summary>
    public void Begin(string key, ICommunicator ranks)
    {
        foreach (string earlier in folder.IsWriter ? Directory.GetDirectories(folder.Path, "point-*") : [])
        {
            File.Delete(Path.Combine(earlier, OutcomeName));
        }

        folder.WriteText(KeyName, key);

        // This reduction is a barrier: no rank goes on before the folder is ready.
        ranks.Max(0);
    }

    /// <summary>
    /// Runs the points that have not yet succeeded, and returns the outcomes of all points. A point that was stopped
    /// before it had any outcome gives null. Every MPI rank must call this.
    /// </summary>
    public PointOutcome?[] Complete(Backend backend, Command command, bool resume, Action<double>? progress = null)
    {
        int[] unfinished =
            [.. Enumerable.Range(0, plan.Points.Length).Where(point => Read(point) is not { ExitCode: 0 })];

        // This barrier keeps any rank from finishing a point before all have made this list.
        backend.Communicator.Max(0);
        SharedJobs.Run(
            backend, unfinished.Length, _ => command, (run, job) => RunPoint(run, unfinished[job], resume), progress);
        return [.. Enumerable.Range(0, plan.Points.Length).Select(Read)];
    }

    /// <summary>
    /// Returns whether two keys identify the same sweep. A key's first line is a hash, and further lines may hold what
    /// it was computed from. If the hashes differ, those lines may still agree up to rounding.
    /// </summary>
    private static bool Match(string saved, string present)
    {
        var (first, second) = (saved.Split('\n', 2), present.Split('\n', 2));
        return first[0] == second[0]
            || (first.Length == 2 && second.Length == 2 && CaseIdentity.Agree(first[1], second[1]));
    }

    /// <summary>
    /// Runs one point and saves its outcome. The outcome travels through that file, so the array returned is empty.
    /// </summary>
    private double[] RunPoint(Command command, int point, bool resume)
    {
        string path = folder.PathOf(plan.Folder(point));
        resume &= Directory.Exists(path)
            && Directory.EnumerateFiles(path, CheckpointFile.Name, SearchOption.AllDirectories).Any();
        PointOutcome? outcome = command(point, path, resume);

        // Exit code 2 means bad input. The checkpoint may be left from another sweep, so the point starts anew.
        if (resume && outcome is { ExitCode: 2 })
        {
            outcome = command(point, path, resume: false);
        }

        if (outcome is { } done)
        {
            var saved = new JsonObject { ["exit_code"] = done.ExitCode, ["log"] = done.Log, ["result"] = done.Result };
            AtomicFile.Write(Path.Combine(Directory.CreateDirectory(path).FullName, OutcomeName),
                Encoding.UTF8.GetBytes(saved.ToJsonString()));
        }

        return [];
    }

    /// <summary>Returns the saved outcome of a point, or null if it has none.</summary>
    private PointOutcome? Read(int point)
    {
        string file = Path.Combine(folder.PathOf(plan.Folder(point)), OutcomeName);
        return File.Exists(file) && JsonNode.Parse(File.ReadAllText(file)) is { } saved
            ? new((int)saved["exit_code"]!, saved["result"]?.ToJsonString() ?? "", (string)saved["log"]!)
            : null;
    }
}
