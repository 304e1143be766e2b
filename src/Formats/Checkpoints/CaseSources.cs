using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Hashes the files that a case reads: its mesh or Gmsh script (.geo) with all that this includes, and its tables of
/// measured materials. A resumed run or sweep uses the hash to tell whether they have changed. Unlike what is computed
/// from them, the files are the same on every processor. Their paths and a script's comments do not count.
/// </summary>
internal sealed partial class CaseSources
{
    private static readonly string[] TriangleExtensions = [".node", ".ele", ".edge", ".poly"];

    private readonly XxHash128 hash = new();
    private readonly HashSet<string> seenScripts = [];

    /// <summary>Whether all that the case reads has been found and hashed so far.</summary>
    private bool isComplete = true;

    /// <summary>
    /// Returns the hash of a case's files. It returns null if a file is missing, or if a script may read something that
    /// it does not name in plain words.
    /// </summary>
    public static string? Digest(CaseFile input)
    {
        var sources = new CaseSources();
        if (input.Root.Table(MeshKeys.Table).Find(MeshKeys.File) is { } mesh)
        {
            sources.AddMesh(mesh);
        }

        foreach (var (_, material) in input.Root.Find(MaterialKeys.Table) ?? [])
        {
            if (material.Find(MaterialKeys.Measured) is { } table)
            {
                sources.AddBytes(table);
            }
        }

        return sources.isComplete ? Convert.ToHexStringLower(sources.hash.GetCurrentHash()) : null;
    }

    private void AddMesh(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension == ".geo")
        {
            AddScript(path);
        }
        else
        {
            AddBytes(path);
        }

        // The mesher Triangle spreads a mesh over several files, and Gmsh reads options from beside a file.
        IEnumerable<string> companions = TriangleExtensions.Contains(extension)
            ? TriangleExtensions.Select(other => Path.ChangeExtension(path, other))
            : [path + ".opt"];
        foreach (string companion in companions.Where(File.Exists))
        {
            AddBytes(companion);
        }
    }

    private void AddBytes(string path)
    {
        isComplete &= File.Exists(path);
        if (isComplete)
        {
            using FileStream stream = File.OpenRead(path);
            hash.Append(stream);
        }
    }

    /// <summary>
    /// Hashes a Gmsh script token by token, and with it the files that the script includes or merges.
    /// </summary>
    private void AddScript(string path)
    {
        isComplete &= File.Exists(path);
        if (!isComplete || !seenScripts.Add(Path.GetFullPath(path)))
        {
            return;
        }

        // Latin-1 keeps every byte.
        foreach (Match token in Tokens().Matches(File.ReadAllText(path, Encoding.Latin1)))
        {
            if (token.Groups["comment"].Success)
            {
                continue;
            }

            hash.Append(Encoding.Latin1.GetBytes(token.Value + " "));
            isComplete &= !(token.Groups["word"].Success && LooksOutside().IsMatch(token.Value));
            if (token.Groups["file"] is { Success: true } file)
            {
                string name = Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(file.Value));
                Action<string> add = token.Groups["include"].Success ? AddScript : AddMesh;
                add(Path.Combine(Path.GetDirectoryName(path)!, name));
            }
        }
    }

    /// <summary>
    /// Matches one token of a Gmsh script: a comment, a command with the file that it reads, a string, a word, or any
    /// other character but white space.
    /// </summary>
    [GeneratedRegex("""
        (?<comment> //[^\n]* | /\*[\s\S]*?\*/ )
        | \b((?<include>Include) | Merge | ShapeFromFile\s*[(\[]) \s* ("(?<file>[^"]*)" | '(?<file>[^']*)')
        | "[^"]*" | '[^']*' | (?<word>\w+) | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Tokens();

    /// <summary>
    /// Matches the words of Gmsh that reach a file, the environment or another program. It does not match the harmless
    /// Mesh.MshFileVersion.
    /// </summary>
    [GeneratedRegex("^(Include|Merge|Get|File|Onelab|Plugin)|FromFile|SystemCall|CommandLine")]
    private static partial Regex LooksOutside();
}
