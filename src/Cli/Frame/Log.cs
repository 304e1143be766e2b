using KiteVerify.Problems.Definition;

namespace KiteVerify.Cli.Frame;

/// <summary>Remarks for the user. They go to stderr, so that stdout holds results alone.</summary>
internal static class Log
{
    private static readonly List<string> Given = [];

    /// <summary>Those given so far, for the results' JSON.</summary>
    public static IReadOnlyList<string> Warnings => Given;

    /// <summary>Each text is given once.</summary>
    public static void Warn(string text)
    {
        if (!Given.Contains(text))
        {
            Given.Add(text);
            Write("warning", text);
        }
    }

    public static void Warn(IEnumerable<string> texts) => texts.ToList().ForEach(Warn);

    public static void Note(string text) => Write("note", text);

    public static void Error(string text) => Write("error", text);

    private static void Write(string level, string text) =>
        Console.Error.WriteLine($"{level}: {Names.Printable(text, int.MaxValue)}");
}
