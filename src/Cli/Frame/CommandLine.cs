using System.CommandLine;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Parses the arguments of kite and runs the command that they name, or a parameter sweep of that command. Exceptions
/// are not caught here: <see cref="Job"/> reports them.
/// </summary>
internal static class CommandLine
{
    /// <summary>Returns the exit code. With no arguments it prints the help, and counts that as bad input.</summary>
    public static int Run(string[] arguments, RootCommand root)
    {
        // A file's name may start with @ or a bracket.
        root.Directives.Clear();
        SweepCommand.Prepare(root);
        string[] words = arguments.Length == 0 ? ["--help"] : arguments;
        ParseResult parse = root.Parse(words, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parse.Errors.Count > 0)
        {
            throw new InputException(Explain(parse, arguments));
        }

        // Commands that outlive Ctrl-C handle it themselves.
        int code = SweepCommand.Of(parse)?.Run()
            ?? parse.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        return arguments.Length == 0 ? ExitCode.BadInput : code;
    }

    /// <summary>
    /// Returns the message for arguments that could not be parsed, such as an unknown command or flag.
    /// </summary>
    private static string Explain(ParseResult parse, string[] arguments)
    {
        Command command = parse.CommandResult.Command;
        string[] flags = [.. command.Options.Select(option => option.Name)];
        if (command is RootCommand && !arguments[0].StartsWith('-'))
        {
            return KiteVerify.Problems.Definition.Names.Unknown(
                "command", arguments[0], command.Subcommands.Select(known => known.Name));
        }

        IEnumerable<string> given = arguments.Where(word => word is ['-', '-', ..]).Select(word => word.Split('=')[0]);
        if (command is not RootCommand && given.Except(flags).FirstOrDefault() is { } unknown)
        {
            return KiteVerify.Problems.Definition.Names.Unknown($"flag of kite {command.Name}", unknown, flags);
        }

        string cause = KiteVerify.Problems.Definition.Names.Printable(parse.Errors[0].Message, 300);
        return $"{cause} See `kite {(command is RootCommand ? "" : command.Name + " ")}--help`.";
    }
}
