using KiteVerify.Formats.Meshes.Gmsh;

namespace KiteVerify.Formats.Meshes;

/// <summary>Reads mesh files.</summary>
public static class MeshFile
{
    /// <summary>Reads and validates a mesh.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Receives a sentence for each thing that is suspect, or read but not honoured.</param>
    /// <exception cref="InputException">The file cannot be read or holds no valid 2D mesh.</exception>
    public static Mesh Read(string path, Action<string>? warn = null) => GmshReader.Read(path, MeshBytes.Load(path), warn);
}
