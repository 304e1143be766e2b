using System.CommandLine;

namespace KiteVerify.Cli.Frame;

/// <summary>Parses the arguments and runs their command. Failures travel on to <see cref="Job"/>.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, RootCommand root)
    {
        // A file's name may start with @ or a bracket.
        root.Directives.Clear();
        SweepCommand.Prepare(root);
        ParseResult parse =
            root.Parse(arguments.Length == 0
                ? ["--help"]
                : arguments, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parse.Errors.Count > 0)
        {
            throw new InputException(Explain(parse, arguments));
        }

        // Commands that outlive Ctrl-C handle it themselves.
        int code = SweepCommand.Of(parse)?.Run()
            ?? parse.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        return arguments.Length == 0 ? ExitCode.BadInput : code;
    }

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
        return command is not RootCommand && given.Except(flags).FirstOrDefault() is { } unknown
            ? KiteVerify.Problems.Definition.Names.Unknown($"flag of kite {command.Name}", unknown, flags)
            : $"{KiteVerify.Problems.Definition.Names.Printable(parse.Errors[0].Message, 300)} See "
                + $"`kite {(command is RootCommand ? "" : command.Name + " ")}--help`.";
    }
}
