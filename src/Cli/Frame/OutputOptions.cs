using System.CommandLine;
using KiteVerify.Formats.Results;

namespace KiteVerify.Cli.Frame;

/// <summary>--json, --out and --overwrite.</summary>
internal sealed class OutputOptions
{
    private readonly Option<bool> json =
        new("--json") { Description = "Print one JSON object.", Arity = ArgumentArity.Zero };
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "The folder for result files." };
    private readonly Option<bool> overwrite =
        new("--overwrite") { Description = "Replace earlier results in that folder.", Arity = ArgumentArity.Zero };

    /// <param name="command">Gets the flags.</param>
    /// <param name="files">False for a command that writes none.</param>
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

    public string? Out(ParseResult parse) =>
        parse.GetValue(folder) is var path and not "" ? path : throw new InputException("--out needs a folder's name.");

    /// <summary>Refuses earlier results before any long work, and makes no folder yet.</summary>
    public void RefuseEarlier(ParseResult parse, IReadOnlyList<string> patterns)
    {
        if (Job.IsRoot && Out(parse) is { } path && !Overwrite(parse))
        {
            ResultFolder.RefuseEarlier(path, patterns);
        }
    }

    /// <summary>
    /// The folder of --out, free of files that match the patterns, or else a fresh NAME.results/KIND-N. Collective.
    /// </summary>
    public ResultFolder Folder(
        ParseResult parse, string name, string kind, IReadOnlyList<string> patterns, ICommunicator communicator) =>
            Out(parse) is { } path
                ? ResultFolder.Claim(path, patterns, Overwrite(parse), communicator)
                : ResultFolder.Fresh(name, kind, communicator);
}
