using System.Globalization;
using KiteVerify.Formats.Formulas;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// A value in a case file as the TOML reader gave it, before a <c>Key</c> has checked and converted it.
/// </summary>
/// <param name="Data">A long, double, bool, string, list of values or <see cref="CaseTable"/>.</param>
/// <param name="Origin">The line or command-line flag that gave the value, for messages.</param>
internal sealed record CaseValue(object Data, Origin Origin)
{
    /// <summary>The case's named numbers, which a formula in this value may use.</summary>
    public Parameters? Parameters { get; init; }

    /// <summary>Writes the value on one line, as TOML that reads back to the same value.</summary>
    public string ToToml() => Data switch
    {
        bool flag => flag ? "true" : "false",
        string text => Quoted(text),
        List<CaseValue> items => $"[{string.Join(", ", items.Select(item => item.ToToml()))}]",
        CaseTable table => $"{{ {string.Join(", ", table.Entries.Select(EntryToToml))} }}",
        _ => Convert.ToString(Data, CultureInfo.InvariantCulture)!.ToLowerInvariant(),
    };

    public static string KeyToToml(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? key
            : Quoted(key);

    private static string EntryToToml(KeyValuePair<string, CaseValue> entry) =>
        $"{KeyToToml(entry.Key)} = {entry.Value.ToToml()}";

    private static string Quoted(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : letter.ToString();
}
