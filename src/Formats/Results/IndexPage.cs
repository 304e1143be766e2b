using System.Text;
using System.Text.Json;
using KiteVerify.Formats.Files;
using static KiteVerify.Formats.Results.JsonTables;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes index.html, which shows the warnings, numbers, pictures and files of a folder of results on one page. The
/// page is built from the folder's JSON and its list of files alone, so it serves every command.
/// </summary>
internal static class IndexPage
{
    public const string FileName = "index.html";

    private const int MostPictures = 40;
    private const int MostFiles = 120;

    // This first line tells a page that kite wrote from one of the user's, which is left alone.
    private const string Opening = "<!DOCTYPE html><meta charset=\"utf-8\"><meta name=\"generator\" content=\"kite\">";

    private const string Style = """
        <meta name="viewport" content="width=device-width"><style>
        body { font: 15px/1.45 system-ui, sans-serif; color: #222;
          max-width: 1300px; margin: 1.5em auto; padding: 0 1em }
        h2 { font-size: 1.15em; border-bottom: 1px solid #ddd; margin-top: 1.6em }
        .warning { background: #fff4d6; border-left: 4px solid #d99a00; padding: .5em .8em }
        .pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 480px), 1fr)); gap: 1em }
        figure { margin: 0; text-align: center; color: #666 } img { max-width: 100%; max-height: 520px }
        dl { columns: 24em; column-gap: 3em }
        dl div { display: flex; gap: 1em; break-inside: avoid; border-bottom: 1px solid #eee }
        dt { color: #555; flex: 1 } dd { margin: 0; overflow-wrap: anywhere }
        details { overflow-x: auto; margin: .8em 0 } summary { cursor: pointer; font-weight: 600 }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { text-align: left; padding: .15em 1.5em .15em 0; border-bottom: 1px solid #eee }
        nav a { display: inline-block; margin-right: 1.2em }
        </style>
        """;

    /// <summary>Writes the page, unless the folder has an index.html of the user's.</summary>
    /// <param name="result">The command's JSON, or null if the command has not finished.</param>
    public static void Write(string folder, string? result)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path) || File.ReadLines(path).FirstOrDefault() == Opening)
        {
            var directory = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(Text(directory, result)));
        }
    }

    private static string Text(DirectoryInfo folder, string? result)
    {
        (string Name, JsonElement Value)[] entries = [.. Flat(JsonElement.Parse(result ?? "{}"))];
        string[] warnings = [.. entries.Where(entry => entry.Name == "warnings")
            .SelectMany(entry => entry.Value.EnumerateArray()).Select(warning => warning.ToString())];
        entries = [.. entries.Where(entry => entry.Name != "warnings")];

        // Files of a numbered series come last, so that they are the ones left out of a list that is too long.
        string[] files = [.. folder.EnumerateFiles().Select(file => file.Name)
            .Where(name => name != FileName && name[0] != '.')
            .OrderBy(name => name.Any(char.IsDigit)).ThenBy(name => name, StringComparer.Ordinal)];
        string[] pictures = [.. files.Where(name => name.EndsWith(".png", StringComparison.Ordinal))];
        IEnumerable<string> pages = folder.EnumerateDirectories()
            .Where(inner => File.Exists(Path.Combine(inner.FullName, FileName)))
            .Select(inner => inner.Name).OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal);
        string title = Encode($"{folder.Parent?.Name}/{folder.Name}");
        return $"{Opening}\n<title>{title}</title>\n{Style}\n<h1>{title}</h1>\n"
            + string.Concat(warnings.Select(warning => $"<p class=\"warning\"><b>Warning:</b> {Encode(warning)}</p>\n"))
            + Section("Numbers", entries.Length == 0 ? "" : Single(entries) + Lists(entries))
            + Section("Pictures", pictures.Length == 0 ? ""
                : $"<div class=\"pictures\">{Some(pictures, MostPictures, Figure)}</div>")
            + Section("Files", "<nav>"
                + string.Concat(
                    pages.Select(name => $"<a href=\"{Uri.EscapeDataString(name)}/{FileName}\">{Encode(name)}/</a>\n"))
                + Some(files, MostFiles, name => Link(name, Encode(name)) + "\n") + "</nav>");
    }

    private static string Section(string title, string body) => body == "" ? "" : $"<h2>{title}</h2>\n{body}\n";

    /// <summary>Shows the first names of a list, and says how many more there are.</summary>
    private static string Some(string[] names, int most, Func<string, string> show) =>
        string.Concat(names.Take(most).Select(show))
            + (names.Length > most ? $"<p>and {names.Length - most} more</p>" : "");

    private static string Link(string file, string content) =>
        $"<a href=\"{Uri.EscapeDataString(file)}\">{content}</a>";

    private static string Figure(string file) =>
        $"<figure>{Link(file, $"<img src=\"{Uri.EscapeDataString(file)}\" alt=\"{Encode(file)}\">")}"
        + $"<figcaption>{Encode(file)}</figcaption></figure>\n";
}
