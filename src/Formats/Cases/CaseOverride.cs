using System.Globalization;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases;

/// <summary>
/// The change that a command-line flag makes to one key of a case file. It is applied before validation, so flags and
/// keys are checked alike.
/// </summary>
/// <param name="Path">The names of the nested tables, followed by the name of the key.</param>
/// <param name="Value">The new value, or null to remove the key.</param>
internal sealed record CaseOverride(string[] Path, CaseValue? Value)
{
    /// <summary>
    /// Reads a flag's text as a number, a TOML list in brackets, a table in braces, or else as plain text.
    /// </summary>
    public static CaseValue Parse(string text, Origin origin)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole))
        {
            return new(whole, origin);
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return new(number, origin);
        }

        return text is ['[' or '{', ..]
            ? new TomlReader(_ => origin).Read($"value = {text}", origin).Entries["value"]
            : new(text, origin);
    }

    /// <summary>
    /// Changes the top-level table of a case in place, and creates the tables on the path that are absent.
    /// </summary>
    public void ApplyTo(CaseTable table)
    {
        foreach (string name in Path[..^1])
        {
            // Validation reports a name that holds something else than a table.
            if (table.Open(name, Value?.Origin ?? table.Origin) is not { } inner)
            {
                return;
            }

            // Where regions overlap, the last entry wins. A flag must win, so its table moves to the end.
            table.Entries.Remove(name, out CaseValue? moved);
            table.Entries.Add(name, moved!);
            table = inner;
        }

        table.Entries.Remove(Path[^1]);
        if (Value is not null)
        {
            table.Entries.Add(Path[^1], Value);
        }
    }
}
