namespace KiteVerify.Problems.Definition;

/// <summary>Formats names for error messages, and suggests the nearest valid name for a misspelt one.</summary>
internal static class Names
{
    private const int MostListed = 24;
    private const int LongestShown = 80;

    /// <summary>Returns a message such as "unknown region 'lft'. Did you mean 'left'? Valid: left, right."</summary>
    /// <param name="what">The kind of thing that was named, such as "region".</param>
    public static string Unknown(string what, string name, IEnumerable<string> valid)
    {
        string[] names = [.. valid.Distinct()];
        if (names.Length == 0)
        {
            return $"unknown {what} {Quote(name)}: there is none to choose from.";
        }

        string nearest = names.MinBy(candidate => Distance(Shorten(name), Shorten(candidate)))!;
        return $"unknown {what} {Quote(name)}. Did you mean {Quote(nearest)}? Valid: {List(names)}.";
    }

    /// <summary>
    /// Returns the position of a name among the valid ones, or throws an input error if it is not there.
    /// </summary>
    public static int IndexOf(string what, string name, IEnumerable<string> valid, Origin origin = default) =>
        valid.ToList().IndexOf(name) is >= 0 and int index ? index : throw origin.Error(Unknown(what, name, valid));

    public static string Quote(string text) => $"'{Printable(text)}'";

    /// <summary>Joins names with commas. Of a long list it shows the first ones and counts the rest.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => Printable(name)))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");

    /// <summary>Returns a user's text, shortened and without control characters that would steer a terminal.</summary>
    public static string Printable(string text, int longest = LongestShown) =>
        string.Concat(Shorten(text, longest).Select(letter => char.IsControl(letter) ? '?' : letter));

    private static string Shorten(string text, int longest = LongestShown) =>
        text.Length > longest ? text[..longest] + "…" : text;

    /// <summary>Returns Levenshtein's edit distance, ignoring case. Only one row of the usual table is kept.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }
}
