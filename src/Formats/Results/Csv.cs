using System.Globalization;
using System.Text;

namespace KiteVerify.Formats.Results;

/// <summary>Comma-separated numbers under one header line. Each number reads back to the same bits.</summary>
internal static class Csv
{
    public const int MostBytesPerNumber = 26;

    /// <summary>A whole table, on rank 0 alone.</summary>
    public static void Write(
        ResultFolder folder, string file, IEnumerable<string> columns, IEnumerable<double[]> rows) =>
            folder.WriteText(file, Header(columns) + string.Concat(rows.Select(Line)));

    public static string Header(IEnumerable<string> columns) => string.Join(',', columns.Select(Cell)) + "\n";

    /// <summary>Returns the number of bytes, with the line's end. Allocates nothing.</summary>
    public static int Format(ReadOnlySpan<double> row, Span<byte> line)
    {
        int length = 0;
        foreach (double value in row)
        {
            (value + 0.0).TryFormat(line[length..], out int written, default, CultureInfo.InvariantCulture);
            length += written;
            line[length++] = (byte)',';
        }

        line[length - 1] = (byte)'\n';
        return length;
    }

    /// <summary>The file may still be open for writing, which Windows lets a reader share only if it says so.</summary>
    public static IEnumerable<string> ReadLines(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    /// <summary>The rows of a file written here, one at a time.</summary>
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

    // A spreadsheet would run a cell that starts like a formula.
    private static string Cell(string text)
    {
        text = KiteVerify.Problems.Definition.Names.Printable(text, int.MaxValue);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(",\";") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
