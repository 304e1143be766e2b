using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Formats.Meshes.Gmsh;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// Reads a mesh file of any supported format. It recognizes the format from the file's name and contents, and hands the
/// file to that format's reader or to Gmsh.
/// </summary>
public static class MeshFile
{
    private const string Formats =
        "Gmsh .msh and .geo, Netgen .vol, Triangle .node with .ele, Medit .mesh, FreeFEM .msh, legacy .vtk, "
        + "and through Gmsh .unv, .bdf, .stl and others";

    /// <summary>
    /// Reads and validates a Gmsh, Netgen, Triangle, Medit, FreeFEM or legacy VTK mesh,
    /// or has Gmsh mesh a geometry or convert a mesh.
    /// </summary>
    /// <param name="path">The file. For Triangle, the .node or the .ele file.</param>
    /// <param name="warn">Receives a sentence for each thing that is suspect, changed or not honoured.</param>
    /// <exception cref="InputException">The file cannot be read or holds no valid mesh.</exception>
    public static Mesh Read(string path, Action<string>? warn = null) => Read(path, new MeshReading(warn, warn));

    internal static Mesh Read(string path, MeshReading reading)
    {
        byte[] bytes = MeshBytes.Load(path);
        var text = new MeshScanner(path, bytes, comments: true);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            _ when IsGeometry(path) => GmshMeshing.Mesh(path, reading),
            ".NODE" or ".ELE" => TriangleReader.Read(path, reading),
            _ when text.AtWord("mesh3d") => NetgenReader.Read(path, bytes, reading),
            _ when text.AtWord("MeshVersionFormatted") || text.AtWord("Dimension") =>
                MeditReader.Read(path, bytes, reading),
            _ when bytes.AsSpan().IndexOf("$MeshFormat"u8) >= 0 => GmshReader.Read(path, bytes, reading),
            _ when VtkReader.Recognizes(bytes) => VtkReader.Read(path, bytes, reading),
            _ when ForeignFormat.Of(path, bytes) is { } format => Convert(path, format, reading),
            _ when FreeFemReader.Recognizes(bytes) => FreeFemReader.Read(path, bytes, reading),
            _ => throw text.Error($"this is not a mesh in a known format. The formats are {Formats}."),
        };
    }

    /// <summary>
    /// Returns whether a file holds a geometry for Gmsh to mesh, a script or CAD, rather than a mesh.
    /// </summary>
    internal static bool IsGeometry(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".GEO" or ".BREP" or ".STEP" or ".STP" or ".IGES" or ".IGS";

    /// <summary>
    /// Has Gmsh convert a format that kite cannot read, or refuses the file with advice on converting it.
    /// </summary>
    private static Mesh Convert(string path, ForeignFormat format, MeshReading reading)
    {
        if (!format.IsReadByGmsh(path))
        {
            throw new InputException($"{path}: kite does not read the {format.Name} format. {format.Remedy(path)}");
        }

        Mesh mesh;
        try
        {
            mesh = GmshMeshing.Convert(path, reading);
        }
        catch (InputException fault)
        {
            throw new InputException(
                $"{fault.Message} The file is in the {format.Name} format. {format.Remedy(path)}", fault);
        }

        reading.Note?.Invoke($"{path}: Gmsh converted it from the {format.Name} format.");
        return mesh;
    }
}
