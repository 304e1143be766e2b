using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Reads a material's measured refractive index n + ik against wavelength or frequency, from a text file as databases
/// and spreadsheets write it. The encoding, delimiter, decimal mark and unit are detected. A header names the columns
/// of the rows under it, so n and k may follow each other as two tables.
/// </summary>
/// <param name="givenUnit">The unit from the case's key table_unit, for a file that names none.</param>
internal sealed partial class IndexTable(string path, string? givenUnit, Units units, Physics physics)
{
    private const int MostBytes = 16 << 20;

    private readonly List<(double Frequency, double Value)> real = [];
    private readonly List<(double Frequency, double Value)> imaginary = [];
    private Columns? columns;
    private char decimalMark;

    public RefractiveIndex Read()
    {
        string[] lines = Text().ReplaceLineEndings("\n").Split('\n');
        char delimiter = Delimiter(lines);
        for (int line = 0; line < lines.Length; line++)
        {
            var origin = new Origin($"{path}:{line + 1}");
            string[] cells = Cells(lines[line].TrimStart('\uFEFF', '#', '%', ' '), delimiter);
            if (Header(cells, origin) is { } header)
            {
                columns = header;
            }
            else if (!Comment().IsMatch(lines[line]) && IsRow(cells))
            {
                columns ??= Bare(cells, origin);
                Add(cells, columns, origin);
            }
        }

        if (columns is { K: >= 0 } && real.Count > 0 && imaginary.Count == 0)
        {
            throw new InputException($"{path}: the column of k is empty. Fill it, or remove it if k is 0.");
        }

        return real.Count > 1
            ? new([.. real], [.. imaginary.Count > 0 ? imaginary : real.Select(row => (row.Frequency, 0.0))])
            : throw new InputException(
                $"{path}: there are no two rows with an n. "
                + "Write a header such as \"wavelength (nm),n,k\" above the numbers.");
    }

    /// <summary>
    /// Finds the character between columns from the first row of numbers. A blank stands for any white space.
    /// </summary>
    private static char Delimiter(string[] lines)
    {
        string row = Array.Find(lines, line => Numbers().IsMatch(line)) ?? "";
        string outside = Quoted().Replace(row, "0").Trim();
        return outside.FirstOrDefault(letter => letter is '\t' or ';' or '|', Commas().IsMatch(outside) ? ',' : ' ');
    }

    /// <summary>
    /// Splits a line at the delimiters outside double quotes. Where blanks are the delimiter, a unit in brackets stays
    /// with the name before it.
    /// </summary>
    private static string[] Cells(string line, char delimiter) =>
    [
        .. Regex.Split(
                delimiter == ' ' ? line.Trim() : line,
                (delimiter == ' ' ? @"\s+(?![\s(\[])" : Regex.Escape($"{delimiter}"))
                    + "(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)")
            .Select(cell => cell.Trim().Trim('"', '\'').Trim().Replace('−', '-')),
    ];

    private static bool IsNumber(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>
    /// Returns whether a line is meant as data. Titles and footnotes are passed over, but a row with a typing error
    /// counts as data, so that the error is reported.
    /// </summary>
    private bool IsRow(string[] cells) => columns is null
        ? cells.Count(IsNumber) >= 2 && Array.TrueForAll(cells, cell => cell.Length == 0 || IsNumber(cell))
        : IsNumber(cells.ElementAtOrDefault(columns.Place) ?? "")
            || IsNumber(cells.ElementAtOrDefault(Math.Max(columns.N, columns.K)) ?? "");

    /// <summary>Matches a line that starts with two numbers.</summary>
    [GeneratedRegex("^[\\s\"',;|]*[0-9.][-+−0-9.,eE]*[\\s\"',;|]+[-+−0-9.]")]
    private static partial Regex Numbers();

    /// <summary>Matches a comment line. A spreadsheet's #N/A or #DIV/0! is not a comment.</summary>
    [GeneratedRegex(@"^\s*#(?!N/A|[A-Z/0]+[!?])")]
    private static partial Regex Comment();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>
    /// Matches a row whose commas separate columns, and are not decimal marks of numbers between blanks.
    /// </summary>
    [GeneratedRegex(@"^[^\s]*,[^\s]*$|,\s|\s,")]
    private static partial Regex Commas();

    /// <summary>Matches what separates the words of a column's heading. The slashes of 1/cm and rad/s do not.</summary>
    [GeneratedRegex(@"[\s()\[\]{},_=]+|(?<!^1|\W1|rad)/")]
    private static partial Regex Separators();

    private string Text()
    {
        byte[] bytes = new FileInfo(path).Length <= MostBytes
            ? File.ReadAllBytes(path)
            : throw new InputException($"{path}: a table of n and k may have 16 MB at most.");

        // Only µ and Å matter beyond ASCII, and the western code pages agree on them.
        Encoding unmarked = bytes switch
        {
            [_, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().Normalize();
    }

    /// <summary>
    /// Reads a line as a header and returns the columns that it names, or null if the line is no header.
    /// </summary>
    private Columns? Header(string[] cells, Origin origin)
    {
        string[][] words = Array.ConvertAll(cells, cell => Separators().Split(cell.ToLowerInvariant()));
        int Find(params string[] names) => Array.FindIndex(words, cell => cell.Intersect(names).Any());
        int k = Find("k", "κ", "kappa", "extinction", "imag", "imaginary", "im");
        int n = Enumerable.Range(0, cells.Length)
            .FirstOrDefault(i => i != k && words[i].Intersect(["n", "refractive", "real", "re"]).Any(), -1);
        int wavelength = Find("wavelength", "wavelengths", "wl", "lambda", "λ");
        int frequency = Find("frequency", "freq", "f");
        int withUnit = Array.FindIndex(words, cell => cell.Any(SpectralUnits.Knows));

        // The column with the place in the spectrum is the first of these that exists.
        int[] candidates = [withUnit, wavelength, frequency, Find("energy", "wavenumber")];
        int place = candidates.FirstOrDefault(column => column >= 0, -1);
        if (place < 0 || Math.Max(n, k) < 0 || place == n || place == k || cells.Any(IsNumber))
        {
            return null;
        }

        int permittivity = Find("epsilon", "eps", "ε", "permittivity");
        if (permittivity >= 0 && (permittivity == n || permittivity == k))
        {
            throw origin.Error("these columns hold a permittivity. Give n and k, with n + ik its square root.");
        }

        // Any further column could be the k under a name that is not known here.
        if (k < 0 && cells.Where((cell, i) => i != n && i != place && cell.Length > 0).FirstOrDefault() is { } other)
        {
            throw origin.Error($"no column is named k. Rename {Names.Quote(other)} if it is that, or else remove it.");
        }

        // "wl" is how refractiveindex.info heads its micrometres.
        string? unit = Array.Find(words[place], SpectralUnits.Knows) ?? givenUnit
            ?? (units.IsSI && words[place] is ["wl"] ? "um" : null);
        return new(place, n, k, cells.Length, unit switch
        {
            not null => SpectralUnits.ToFrequency(unit, units, physics, origin),
            _ when !units.IsSI && place == wavelength => value => 1 / value,
            _ when !units.IsSI && place == frequency => value => value,
            _ => throw origin.Error($"the column {Names.Quote(cells[place])} has no unit. "
                + $"Write one after its name, or give table_unit in the case: {SpectralUnits.Examples}."),
        });
    }

    /// <summary>
    /// Returns the columns of a file without a header: the place in the spectrum, n, and perhaps k. The case must give
    /// the unit.
    /// </summary>
    private Columns Bare(string[] cells, Origin origin)
    {
        int last = Array.FindLastIndex(cells, IsNumber);
        if (givenUnit is null || last is not (1 or 2) || !IsNumber(cells[0]))
        {
            throw origin.Error("no header names these columns. Write one such as \"wavelength (nm),n,k\", "
                + "or give table_unit in the case if they are in that order.");
        }

        return new(0, 1, last == 2 ? 2 : -1, last + 1, SpectralUnits.ToFrequency(givenUnit, units, physics, origin));
    }

    private void Add(string[] cells, Columns named, Origin origin)
    {
        if (cells.Skip(named.Count).Any(cell => cell.Length > 0 && cell[0] != '#'))
        {
            throw origin.Error($"this row has more than the {named.Count} columns of its header. "
                + "With decimal commas, separate the columns by semicolons.");
        }

        double place = Number(cells.ElementAtOrDefault(named.Place) ?? "", origin);
        double frequency = place > 0
            ? named.Frequency(place)
            : throw origin.Error("a wavelength or frequency must be positive.");
        foreach (var (column, rows) in new[] { (named.N, real), (named.K, imaginary) })
        {
            if (column >= 0 && cells.ElementAtOrDefault(column) is { Length: > 0 } cell)
            {
                rows.Add((frequency, Number(cell, origin)));
            }
        }
    }

    private double Number(string cell, Origin origin)
    {
        char mark = cell.FirstOrDefault(letter => letter is '.' or ',', decimalMark);
        if (decimalMark != default && mark != decimalMark)
        {
            throw origin.Error($"{Names.Quote(cell)} has another decimal mark than the numbers before it. "
                + "Use one, and no thousands separators.");
        }

        decimalMark = mark;
        return double.TryParse(
            cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : throw origin.Error($"{Names.Quote(cell)} is not a number. Mend or remove this row.");
    }

    /// <summary>The layout of a table, as column indices from 0. N or K is −1 if that column is absent.</summary>
    /// <param name="Place">
    /// The column with the place in the spectrum: a wavelength, frequency, energy or wavenumber.
    /// </param>
    /// <param name="Frequency">Converts a number of that column to a frequency in the case's units.</param>
    private sealed record Columns(int Place, int N, int K, int Count, Func<double, double> Frequency);
}
