using System.Globalization;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Plain aligned columns: the same on a terminal, in a pipe and in a log, and no markup for a name to break.
/// </summary>
/// <param name="headers">None for a list of names and values.</param>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> rows = headers.Length == 0 ? [] : [headers];

    /// <summary>A number with its unit, if it has one.</summary>
    public static string Quantity(double value, string unit = "", string format = "G6") =>
        $"{(value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e')} {unit}".TrimEnd();

    /// <summary>An estimated error, to two digits.</summary>
    public static string Error(double error) => double.IsFinite(error) ? Quantity(error, format: "0.0e+00") : "unknown";

    /// <summary>Adds a column of estimated errors, if there are any, to a table with headers.</summary>
    public TextTable WithErrors(IEnumerable<double>? errors, int column)
    {
        foreach (var (row, cell) in (errors?.Select(Error).Prepend("error") ?? []).Index())
        {
            rows[row] = [.. rows[row][..column], cell, .. rows[row][column..]];
        }

        return this;
    }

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
