using KiteVerify.Problems.Definition;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Prints notes, warnings and errors for the user. They go to stderr, so that stdout holds results alone.
/// </summary>
internal static class Log
{
    private static readonly List<string> Given = [];

    /// <summary>The warnings printed so far, which commands also put into their JSON.</summary>
    public static IReadOnlyList<string> Warnings => Given;

    /// <summary>Prints a warning, unless the same text has been printed before.</summary>
    public static void Warn(string text)
    {
        if (!Given.Contains(text))
        {
            Given.Add(text);
            Write("warning", text);
        }
    }

    public static void Warn(IEnumerable<string> texts)
    {
        // The texts may be computed lazily. All are found before the first is printed.
        foreach (string text in texts.ToList())
        {
            Warn(text);
        }
    }

    public static void Note(string text) => Write("note", text);

    public static void Error(string text) => Write("error", text);

    private static void Write(string level, string text) =>
        Console.Error.WriteLine($"{level}: {Names.Printable(text, int.MaxValue)}");
}
