using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using KiteVerify.Formats.Formulas;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Prepares a user's Gmsh script (.geo) for running, without changing the user's files. Gmsh is given an edited copy in
/// two cases: if the last line has no newline, since Gmsh stops within such a line, and if the script assigns to a
/// parameter of the case, whose first assignment then gets the case's value. A script that includes a copied one is
/// copied too. Paths in a copy are made absolute, so the files that it names stay in reach.
/// </summary>
/// <param name="scratch">The folder for the copies.</param>
internal sealed partial class GeoScript(string scratch, Parameters? parameters = null)
{
    // These hold the file that Gmsh reads for each script, the values of the parameters that the scripts name, and the
    // parameters whose first assignment has been replaced.
    private readonly Dictionary<string, string> runAs = [];
    private readonly Dictionary<string, string> numbers = [];
    private readonly HashSet<string> assigned = [];

    /// <summary>Gmsh's arguments that define the parameters which the scripts name.</summary>
    public IEnumerable<string> Definitions =>
        numbers.SelectMany(number => new[] { "-setnumber", number.Key, number.Value });

    /// <summary>
    /// Takes the full path of a script, and returns the file that Gmsh is to read: the script itself or a copy.
    /// </summary>
    public string Complete(string path)
    {
        if (!File.Exists(path) || !runAs.TryAdd(path, path))
        {
            return runAs.GetValueOrDefault(path, path);
        }

        // Latin-1 keeps every byte.
        string text = File.ReadAllText(path, Encoding.Latin1), folder = Path.GetDirectoryName(path)!;
        string original = text;
        text = parameters?.Defined.Count > 0 ? Words().Replace(text, Assign) : text;
        bool needsCopy = !text.EndsWith('\n') || text != original;
        string copy = Path.Combine(scratch, $"script-{runAs.Count}.geo");
        text = Places().Replace(text, match =>
        {
            if (match.Groups["file"] is not { Success: true } file)
            {
                return match.Groups["folder"].Success ? Literal(folder + "/") : match.Value;
            }

            string named = Path.Combine(folder, Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(file.Value)));
            string command = match.Groups["command"].Value;
            bool isScript = !command.Contains("StrCat") && !command.Contains("Sprintf")
                && (command.Contains("Include") || named.EndsWith(".geo", StringComparison.OrdinalIgnoreCase));
            string read = isScript && File.Exists(named) ? Complete(Path.GetFullPath(named)) : named;
            needsCopy |= read.StartsWith(scratch, StringComparison.Ordinal);
            return command + Literal(read);
        });
        if (needsCopy)
        {
            runAs[path] = copy;
            File.WriteAllText(copy, text + "\n", Encoding.Latin1);
        }

        return runAs[path];
    }

    /// <summary>Rewrites Gmsh's log so that it names the user's files in place of their copies.</summary>
    public string Restore(string log) => runAs.Aggregate(log, (text, file) => text.Replace(file.Value, file.Key))
        .Replace(
            $"Unable to open file '{scratch}{Path.DirectorySeparatorChar}",
            "End every script with a newline, so that it can find '");

    /// <summary>
    /// Records the parameters that a piece of the script names, and returns its replacement: the case's value in the
    /// first assignment to a parameter, with as many lines as before, and otherwise the same text.
    /// </summary>
    private string Assign(Match match)
    {
        // A statement that was matched whole may name parameters anywhere within it.
        foreach (Match word in Name().Matches(match.Groups["code"].Value))
        {
            if (parameters!.Use(word.Value) is { } value)
            {
                numbers[word.Value] = value.ToString("R", CultureInfo.InvariantCulture);
            }
        }

        string name = match.Groups["assigned"].Value;
        return numbers.TryGetValue(name, out string? number) && assigned.Add(name)
            ? $"{name} = {number};{new string('\n', match.ValueSpan.Count('\n'))}"
            : match.Value;
    }

    /// <summary>Quotes a path for a script. Each character of the result stands for one byte of its UTF-8.</summary>
    private static string Literal(string path)
    {
        string bytes =
            Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(path.Replace(Path.DirectorySeparatorChar, '/')));
        return bytes.Contains('"') ? $"'{bytes}'" : $"\"{bytes}\"";
    }

    /// <summary>
    /// Matches the places where a script names a file or its own folder. Comments and other strings are matched too, so
    /// that nothing inside them is taken for such a place.
    /// </summary>
    [GeneratedRegex("""
        //[^\n]* | /\*[\s\S]*?\*/ | "[^"]*" | (?<folder>\bCurrentDir(ectory)?\b)
        | (?<command>\b(Include|Merge|MergeWithBoundingBox|ShapeFromFile\s*[(\[])\s*((StrCat|Sprintf)\s*[(\[]\s*)*)
          ("(?<file>[^"]*)" | '(?<file>[^']*)')
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Places();

    /// <summary>
    /// Matches assignments and names. DefineConstant is matched whole, because it leaves a name that is already defined
    /// as it is. An option such as Mesh.Format is not a parameter.
    /// </summary>
    [GeneratedRegex("""
        //[^\n]* | /\*[\s\S]*?\*/ | "[^"]*" | \.[A-Za-z]\w*
        | (?<code>\bDefineConstant\s*[(\[][^;]*; | \b(?<assigned>[A-Za-z]\w*)\s*=(?!=)[^;]*; | \b[A-Za-z]\w*)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Words();

    [GeneratedRegex(@"\b[A-Za-z]\w*")]
    private static partial Regex Name();
}
