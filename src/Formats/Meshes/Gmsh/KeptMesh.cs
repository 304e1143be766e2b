using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// What Gmsh made of a script, kept under a hash of all that went into it. Starting Gmsh takes as long as
/// a small job. A folder that cannot be used only makes it start again.
/// </summary>
internal sealed partial class KeptMesh(string path)
{
    private const int MostBytes = 4 << 20;
    private const int MostMeshes = 32;

    private static readonly string[] OptionFiles = [".gmshrc", ".gmsh-options"];

    /// <summary>Null unless the script can depend on nothing but its text and the arguments.</summary>
    public static KeptMesh? Of(string? folder, string script, IEnumerable<string> arguments)
    {
        if (folder is null || !script.EndsWith(".geo", StringComparison.Ordinal) || !File.Exists(script)
            || File.Exists(script + ".opt") || GmshProgram.Locate() is not { } program)
        {
            return null;
        }

        string text = Text(script);
        if (LooksOutside().IsMatch(Inert().Replace(text, "")))
        {
            return null;
        }

        var gmsh = new FileInfo(File.ResolveLinkTarget(program, returnFinalTarget: true)?.FullName ?? program);
        string home = Environment.GetEnvironmentVariable("GMSH_HOME")
            ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] parts =
        [
            $"{gmsh.FullName} {gmsh.Length} {gmsh.LastWriteTimeUtc.Ticks}", text, .. arguments,
            .. OptionFiles.Select(name => Text(Path.Combine(home, name))),
        ];
        return new(Path.Combine(folder, Convert.ToHexString(Hash(Encoding.UTF8.GetBytes(string.Join('\0', parts))))));
    }

    /// <summary>The bytes of the .msh file, or null if they are missing or damaged.</summary>
    public byte[]? Load()
    {
        byte[] bytes = Bytes(path);
        return bytes.Length > 16 && Hash(bytes.AsSpan(16)).AsSpan().SequenceEqual(bytes.AsSpan(0, 16))
            ? bytes.AsSpan(16).ToArray()
            : null;
    }

    /// <summary>The oldest meshes make room. A reader that meets half a file takes it for damaged.</summary>
    public void Save(byte[] mesh) => Attempt(() =>
    {
        if (mesh.Length <= MostBytes)
        {
            FileInfo[] kept = Directory.CreateDirectory(Path.GetDirectoryName(path)!).GetFiles();
            foreach (FileInfo old in kept.OrderByDescending(file => file.LastWriteTimeUtc).Skip(MostMeshes - 1))
            {
                old.Delete();
            }

            File.WriteAllBytes(path, [.. Hash(mesh), .. mesh]);
        }
    });

    private static byte[] Hash(ReadOnlySpan<byte> bytes) => XxHash128.Hash(bytes);

    private static string Text(string file) => Encoding.Latin1.GetString(Bytes(file));

    private static byte[] Bytes(string file)
    {
        byte[] bytes = [];
        Attempt(() => bytes = File.Exists(file) ? File.ReadAllBytes(file) : []);
        return bytes;
    }

    // The last kind is what a limit on the size of files throws.
    private static void Attempt(Action access)
    {
        try
        {
            access();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
        }
    }

    // Comments, and the strings that are known to name no file.
    [GeneratedRegex("""//[^\n]*|/\*[\s\S]*?\*/|\b(SetFactory|Physical\s+[A-Z]\w+)\s*\(\s*"[^"]*"\s*[,)]""")]
    private static partial Regex Inert();

    // Any other string might, and these words read or write without one.
    [GeneratedRegex("""["']|Include|Merge|File|Dir|Get|Save|Print|Call|Rand\b|Today|Cpu|Memory|Plugin|Onelab""")]
    private static partial Regex LooksOutside();
}
