using System.CommandLine;
using KiteVerify.Formats.Results;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// The flags --json, --out and --overwrite, which say where a command's results go. Its methods take file name
/// patterns, which match the files that the command writes.
/// </summary>
internal sealed class OutputOptions
{
    private readonly Option<bool> json =
        new("--json") { Description = "Print one JSON object.", Arity = ArgumentArity.Zero };
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "The folder for result files." };
    private readonly Option<bool> overwrite =
        new("--overwrite") { Description = "Replace earlier results in that folder.", Arity = ArgumentArity.Zero };

    /// <summary>Adds the flags to a command.</summary>
    /// <param name="files">Whether to offer --out and --overwrite. A command that writes no files does not.</param>
    public OutputOptions(Command command, bool files = true)
    {
        command.Add(json);
        if (files)
        {
            command.Add(folder);
            command.Add(overwrite);
        }
    }

    public bool Json(ParseResult parse) => parse.GetValue(json);

    public bool Overwrite(ParseResult parse) => parse.GetValue(overwrite);

    /// <summary>Returns the path given with --out, or null if the flag is absent.</summary>
    public string? Out(ParseResult parse)
    {
        string? path = parse.GetValue(folder);
        if (path is "")
        {
            throw new InputException("--out needs a folder's name.");
        }

        return path;
    }

    /// <summary>
    /// Throws if the folder of --out holds earlier results and --overwrite is absent. Commands call this before any
    /// long work. It makes no folder yet.
    /// </summary>
    public void RefuseEarlier(ParseResult parse, IReadOnlyList<string> patterns)
    {
        if (Job.IsRoot && Out(parse) is { } path && !Overwrite(parse))
        {
            ResultFolder.RefuseEarlier(path, patterns);
        }
    }

    /// <summary>
    /// Returns the folder of --out, free of files that match the patterns. Without --out it returns a new folder
    /// NAME.results/KIND-N, where N is a running number. Every MPI rank must call this.
    /// </summary>
    public ResultFolder Folder(
        ParseResult parse, string name, string kind, IReadOnlyList<string> patterns, ICommunicator communicator) =>
            Out(parse) is { } path
                ? ResultFolder.Claim(path, patterns, Overwrite(parse), communicator)
                : ResultFolder.Fresh(name, kind, communicator);
}
