using System.Collections.Concurrent;
using KiteVerify.Formats.Meshes.Gmsh;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// Reads the meshes and reference tables that are built into this assembly, so that <c>kite verify</c> needs no files.
/// Each mesh is parsed once and then shared.
/// </summary>
internal static class Embedded
{
    private static readonly ConcurrentDictionary<string, Mesh> Meshes = new();

    public static Mesh Mesh(string file) => Meshes.GetOrAdd(file, name => GmshReader.Read(name, Bytes(name), new()));

    public static byte[] Bytes(string file)
    {
        using Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(file)
            ?? throw new FileNotFoundException($"{file} is not built in.");
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
