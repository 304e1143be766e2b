using System.Globalization;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Results;

/// <summary>
/// A table of plain, aligned columns, in which the commands print their results. It looks the same on a terminal, in a
/// pipe and in a log, and has no markup that a user's name could break.
/// </summary>
/// <param name="headers">The columns' headers. Give none for a list of names and values.</param>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> rows = headers.Length == 0 ? [] : [headers];

    /// <summary>Formats a number, followed by its unit if it has one.</summary>
    public static string Quantity(double value, string unit = "", string format = "G6") =>
        $"{(value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e')} {unit}".TrimEnd();

    /// <summary>Formats an estimated error to two digits.</summary>
    public static string Error(double error) => double.IsFinite(error) ? Quantity(error, format: "0.0e+00") : "unknown";

    /// <summary>
    /// Inserts a column of estimated errors at an index, unless <paramref name="errors"/> is null. The table must have
    /// headers. Returns this table.
    /// </summary>
    public TextTable WithErrors(IEnumerable<double>? errors, int column)
    {
        foreach (var (row, cell) in (errors?.Select(Error).Prepend("error") ?? []).Index())
        {
            rows[row] = [.. rows[row][..column], cell, .. rows[row][column..]];
        }

        return this;
    }

    /// <summary>Appends a row, and returns this table.</summary>
    public TextTable Add(params string[] cells)
    {
        rows.Add(Array.ConvertAll(cells, cell => Names.Printable(cell, int.MaxValue)));
        return this;
    }

    public void Print() => Console.Out.Write(ToString());

    public override string ToString()
    {
        int[] widths = new int[rows.Count == 0 ? 0 : rows.Max(row => row.Length)];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        return string.Concat(
            rows.Select(row =>
                string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n"));
    }
}
