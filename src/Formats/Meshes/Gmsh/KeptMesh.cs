using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// One entry of a cache on disk for the meshes that Gmsh makes from scripts, since starting Gmsh takes as long as a
/// small job. The file is named by a hash of all that went into the mesh, and holds a 16-byte checksum followed by the
/// .msh file. If the cache's folder cannot be used, Gmsh is simply started again.
/// </summary>
internal sealed partial class KeptMesh(string path)
{
    private const int MostBytes = 4 << 20;
    private const int MostMeshes = 32;

    private static readonly string[] OptionFiles = [".gmshrc", ".gmsh-options"];

    /// <summary>
    /// Returns the entry for a script and Gmsh's arguments. Returns null if there is no cache, or if the mesh could
    /// depend on anything but those, Gmsh itself and its option files.
    /// </summary>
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

    /// <summary>Returns the bytes of the .msh file, or null if they are missing or damaged.</summary>
    public byte[]? Load()
    {
        byte[] bytes = Bytes(path);
        return bytes.Length > 16 && Hash(bytes.AsSpan(16)).AsSpan().SequenceEqual(bytes.AsSpan(0, 16))
            ? bytes.AsSpan(16).ToArray()
            : null;
    }

    /// <summary>
    /// Stores a mesh unless it is too large, and deletes the oldest to make room. No lock is needed, because a process
    /// that reads half a file takes it for damaged.
    /// </summary>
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

    /// <summary>
    /// Accesses files and ignores any failure. A limit on the size of files throws <c>ArgumentOutOfRangeException</c>.
    /// </summary>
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

    /// <summary>Matches the comments of a script, and the strings that are known to name no file.</summary>
    [GeneratedRegex("""//[^\n]*|/\*[\s\S]*?\*/|\b(SetFactory|Physical\s+[A-Z]\w+)\s*\(\s*"[^"]*"\s*[,)]""")]
    private static partial Regex Inert();

    /// <summary>
    /// Matches whatever may reach outside a script: any other string, which might name a file, and the words that read
    /// or write without a string.
    /// </summary>
    [GeneratedRegex("""["']|Include|Merge|File|Dir|Get|Save|Print|Call|Rand\b|Today|Cpu|Memory|Plugin|Onelab""")]
    private static partial Regex LooksOutside();
}
