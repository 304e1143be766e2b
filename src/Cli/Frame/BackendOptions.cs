using System.CommandLine;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// The flags --backend and --threads, which most commands share. A backend supplies the sparse matrices, the
/// factorizations and the MPI ranks: "managed" is written in C#, and "petsc" calls the PETSc library.
/// </summary>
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

    /// <summary>Adds the flags to a command.</summary>
    /// <param name="choice">Whether to offer --backend. A command that uses every backend does not.</param>
    public BackendOptions(Command command, bool choice = true)
    {
        if (choice)
        {
            command.Add(backend);
        }

        command.Add(threads);
    }

    /// <summary>Returns the name given with --backend, or null if the flag is absent.</summary>
    public string? Name(ParseResult parse) =>
        Read(parse.GetValue(backend), backend.Name, Kinds.Word("managed", "petsc")) as string;

    /// <summary>Returns the number given with --threads, or null if the flag is absent.</summary>
    public int? Threads(ParseResult parse) => Threads(parse.GetValue(threads));

    /// <summary>Validates the text of --threads and returns its number, or null if there is no text.</summary>
    public static int? Threads(string? text) => Read(text, "--threads", Kinds.Whole(1, MostThreads)) as int?;

    /// <summary>Starts the backend that the flags ask for. Every MPI rank must call this.</summary>
    public Backend Start(ParseResult parse) => Job.StartBackend(Name(parse), Threads(parse));

    /// <summary>Reads a flag's text like a value in a case file, so that both get the same messages.</summary>
    private static object? Read<T>(string? text, string flag, Kind<T> kind) =>
        text is null ? null : kind.Read(flag[2..], CaseOverride.Parse(text, new(flag)));
}
