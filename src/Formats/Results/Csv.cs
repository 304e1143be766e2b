using System.Globalization;
using System.Text;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes and reads the CSV files of results: comma-separated numbers under one header line. Each number is written
/// with enough digits to read back exactly.
/// </summary>
internal static class Csv
{
    public const int MostBytesPerNumber = 26;

    /// <summary>Writes a whole table into a folder of results. Under MPI only rank 0 writes.</summary>
    public static void Write(
        ResultFolder folder, string file, IEnumerable<string> columns, IEnumerable<double[]> rows) =>
            folder.WriteText(file, Header(columns) + string.Concat(rows.Select(Line)));

    public static string Header(IEnumerable<string> columns) => string.Join(',', columns.Select(Cell)) + "\n";

    /// <summary>
    /// Writes a row into <paramref name="line"/> as UTF-8 without allocating memory. Returns the number of bytes,
    /// including the line's end.
    /// </summary>
    public static int Format(ReadOnlySpan<double> row, Span<byte> line)
    {
        int length = 0;
        foreach (double value in row)
        {
            // Adding 0 turns −0 into 0.
            (value + 0.0).TryFormat(line[length..], out int written, default, CultureInfo.InvariantCulture);
            length += written;
            line[length++] = (byte)',';
        }

        line[length - 1] = (byte)'\n';
        return length;
    }

    /// <summary>
    /// Reads a file's lines one at a time. The file may still be open for writing, which Windows allows only if the
    /// reader says so.
    /// </summary>
    public static IEnumerable<string> ReadLines(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    /// <summary>Reads the rows of a file that this class wrote, one at a time.</summary>
    public static IEnumerable<double[]> ReadRows(string path) =>
        ReadLines(path)
            .Skip(1)
            .Select(
                line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)));

    private static string Line(double[] row)
    {
        byte[] line = new byte[row.Length * MostBytesPerNumber];
        return Encoding.UTF8.GetString(line, 0, Format(row, line));
    }

    /// <summary>
    /// Makes a header's text safe as a cell. A spreadsheet would run a cell that starts like a formula, so such a cell
    /// gets an apostrophe in front.
    /// </summary>
    private static string Cell(string text)
    {
        text = KiteVerify.Problems.Definition.Names.Printable(text, int.MaxValue);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(",\";") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
