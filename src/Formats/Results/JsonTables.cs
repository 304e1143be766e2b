using System.Globalization;
using System.Net;
using System.Text.Json;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Shows any JSON object as HTML for <see cref="IndexPage"/>. Single values form a list, arrays of numbers of equal
/// length become the columns of one table, and each array of objects or arrays becomes a table of rows. An "entry" is a
/// member of the object, as <see cref="Flat"/> returns it.
/// </summary>
internal static class JsonTables
{
    private const int MostOpenRows = 25;
    private const int MostRows = 2000;

    /// <summary>Returns a definition list of the entries that belong in no table.</summary>
    public static string Single(IEnumerable<(string Name, JsonElement Value)> entries) => "<dl>"
        + string.Concat(entries
            .Where(entry => !IsColumn(entry.Value) && !IsRows(entry.Value) && Cell(entry.Value).Length > 0)
            .Select(entry => $"<div><dt>{Encode(entry.Name)}</dt><dd>{Encode(Cell(entry.Value))}</dd></div>"))
        + "</dl>\n";

    /// <summary>Returns the tables of the entries that are arrays.</summary>
    public static string Lists(IReadOnlyList<(string Name, JsonElement Value)> entries)
    {
        IEnumerable<string> tablesOfColumns = entries
            .Where(entry => IsColumn(entry.Value))
            .GroupBy(entry => entry.Value.GetArrayLength())
            .Select(columns => Table(
                columns.First().Name,
                ["", .. columns.Select(column => column.Name)],
                columns.Key,
                row => [$"{row + 1}", .. columns.Select(column => Cell(column.Value[row]))]));
        IEnumerable<string> tablesOfRows =
            entries.Where(entry => IsRows(entry.Value)).Select(entry => Rows(entry.Name, entry.Value));
        return string.Concat(tablesOfColumns.Concat(tablesOfRows));
    }

    /// <summary>
    /// Returns all members that are not objects themselves, at any depth. The names of nested members are joined by
    /// dots.
    /// </summary>
    public static IEnumerable<(string Name, JsonElement Value)> Flat(JsonElement value, string name = "") =>
        value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject()
                .SelectMany(member => Flat(member.Value, name == "" ? member.Name : $"{name}.{member.Name}"))
            : [(name, value)];

    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static bool IsColumn(JsonElement value) => Holds(value, JsonValueKind.Number) && value.GetArrayLength() > 1;

    private static bool IsRows(JsonElement value) =>
        Holds(value, JsonValueKind.Object) || Holds(value, JsonValueKind.Array);

    private static bool Holds(JsonElement value, JsonValueKind kind) =>
        value.ValueKind == JsonValueKind.Array && value.EnumerateArray().Any(item => item.ValueKind == kind);

    private static string Rows(string name, JsonElement list)
    {
        static IEnumerable<(string Name, JsonElement Value)> Members(JsonElement row) =>
            row.ValueKind == JsonValueKind.Array
                ? row.EnumerateArray().Select((item, index) => ($"{index + 1}", item))
                : Flat(row);
        var rows = list.EnumerateArray()
            .Select(row => Members(row).ToLookup(member => member.Name, member => Cell(member.Value))).ToList();
        string[] columns = [.. rows.SelectMany(row => row.Select(member => member.Key)).Distinct()];
        return Table(name, columns, rows.Count, row => columns.Select(column => string.Join(", ", rows[row][column])));
    }

    /// <summary>Returns a table that can be folded away. A long table starts folded, and is cut off.</summary>
    private static string Table(string title, string[] heads, int count, Func<int, IEnumerable<string>> row)
    {
        static string Line(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Encode(cell)}</{tag}>"))}</tr>\n";
        string size = count > MostRows ? $"the first {MostRows} of {count}" : $"{count}";
        return $"<details{(count <= MostOpenRows ? " open" : "")}><summary>{Encode(title)} ({size})</summary>"
            + $"<table>\n{Line("th", heads)}"
            + string.Concat(Enumerable.Range(0, Math.Min(count, MostRows)).Select(index => Line("td", row(index))))
            + "</table></details>\n";
    }

    private static string Cell(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.GetDouble().ToString("G12", CultureInfo.InvariantCulture).Replace('E', 'e'),
        JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(Cell)),
        JsonValueKind.Object =>
            $"({string.Join(", ", Flat(value).Select(member => $"{member.Name} {Cell(member.Value)}"))})",
        JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => value.ToString(),
    };
}
