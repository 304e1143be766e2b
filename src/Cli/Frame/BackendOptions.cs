using System.CommandLine;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;

namespace KiteVerify.Cli.Frame;

/// <summary>--backend and --threads.</summary>
internal sealed class BackendOptions
{
    private const int MostThreads = 1024;

    private readonly Option<string> backend =
        new("--backend") { HelpName = "managed|petsc", Description = "Default: managed, or petsc on several ranks." };
    private readonly Option<string> threads = new("--threads")
    {
        HelpName = "N",
        Description = "Threads of each process. Default: all cores, or 1 with petsc.",
    };

    /// <param name="command">Gets the flags.</param>
    /// <param name="choice">False for a command that uses every backend.</param>
    public BackendOptions(Command command, bool choice = true)
    {
        if (choice)
        {
            command.Add(backend);
        }

        command.Add(threads);
    }

    public string? Name(ParseResult parse) =>
        Read(parse.GetValue(backend), backend.Name, Kinds.Word("managed", "petsc")) as string;

    public int? Threads(ParseResult parse) => Threads(parse.GetValue(threads));

    public static int? Threads(string? text) => Read(text, "--threads", Kinds.Whole(1, MostThreads)) as int?;

    public Backend Start(ParseResult parse) => Job.StartBackend(Name(parse), Threads(parse));

    private static object? Read<T>(string? text, string flag, Kind<T> kind) =>
        text is null ? null : kind.Read(flag[2..], CaseOverride.Parse(text, new(flag)));
}
