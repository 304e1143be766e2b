using System.Globalization;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases;

/// <summary>A flag's change to a case. It is made before validation, so flags and keys are checked alike.</summary>
/// <param name="Path">The tables, then the key.</param>
/// <param name="Value">Null removes the key.</param>
internal sealed record CaseOverride(string[] Path, CaseValue? Value)
{
    /// <summary>A number, a list in brackets, a table in braces, or else text.</summary>
    public static CaseValue Parse(string text, Origin origin) =>
        long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole) ? new(whole, origin)
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? new(number, origin)
        : text is ['[' or '{', ..] ? new TomlReader(_ => origin).Read($"value = {text}", origin).Entries["value"]
        : new(text, origin);

    public void ApplyTo(CaseTable table)
    {
        foreach (string name in Path[..^1])
        {
            // Validation reports a name that holds something else than a table.
            if (table.Open(name, Value?.Origin ?? table.Origin) is not { } inner)
            {
                return;
            }

            // Of overlapping regions the last wins, and a flag must.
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
