using KiteVerify.Problems;

namespace KiteVerify.Cli;

/// <summary>Remarks for the user. They go to stderr, so that stdout holds results alone.</summary>
internal static class Log
{
    public static void Warn(string text) => Write("warning", text);

    public static void Note(string text) => Write("note", text);

    private static void Write(string level, string text) => Console.Error.WriteLine($"{level}: {Names.Printable(text, int.MaxValue)}");
}
