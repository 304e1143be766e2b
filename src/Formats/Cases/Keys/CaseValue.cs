using System.Globalization;
using KiteVerify.Formats.Formulas;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>A value of a case with the line or flag that gave it.</summary>
/// <param name="Data">A long, double, bool, string, list of values or <see cref="CaseTable"/>.</param>
/// <param name="Origin">For messages.</param>
internal sealed record CaseValue(object Data, Origin Origin)
{
    /// <summary>Those that its formulas can name.</summary>
    public Parameters? Parameters { get; init; }

    /// <summary>On one line, as TOML that reads back to the same value.</summary>
    public string ToToml() => Data switch
    {
        bool flag => flag ? "true" : "false",
        string text => Quoted(text),
        List<CaseValue> items => $"[{string.Join(", ", items.Select(item => item.ToToml()))}]",
        CaseTable table =>
            $"{{ {string.Join(", ", table.Entries.Select(entry => $"{KeyToToml(entry.Key)} = {entry.Value.ToToml()}"))} }}",
        _ => Convert.ToString(Data, CultureInfo.InvariantCulture)!.ToLowerInvariant(),
    };

    public static string KeyToToml(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? key
            : Quoted(key);

    private static string Quoted(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : letter.ToString();
}
