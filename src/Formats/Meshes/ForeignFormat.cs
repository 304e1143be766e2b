using System.Text;
using System.Text.RegularExpressions;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// A mesh format that kite has no reader for. <c>MeshFile</c> recognizes such a file, and either has Gmsh convert it or
/// tells the user how to convert it.
/// </summary>
/// <param name="Name">The name by which the format's users know it.</param>
/// <param name="Suffixes">Its file extensions, separated by spaces.</param>
/// <param name="Meshio">Its name in the converter meshio, or null if meshio cannot read it.</param>
/// <param name="Start">A pattern that the start of such a file matches.</param>
internal sealed record ForeignFormat(string Name, string Suffixes, string? Meshio, string? Start = null)
{
    private const string Export = "export the mesh as Nastran (.bdf), I-deas (.unv) or Gmsh (.msh)";

    private static readonly ForeignFormat[] All =
    [
        new("Gmsh's MSH 1", "", null, @"\A\s*\$NOD\s") { Gmsh = true },
        new("I-deas universal", ".unv", null) { Gmsh = true },
        new("VTK surface or structured", ".vtk .vtp .vts", null, @"\A# vtk DataFile"),
        new("MED", ".med .mmed .rmed", "med") { Gmsh = true },
        new("Nastran", ".bdf .nas", "nastran") { Gmsh = true },
        new("STL", ".stl", "stl") { Gmsh = true },
        new("PLY", ".ply", "ply") { Gmsh = true },
        new("PLY2", ".ply2", null) { Gmsh = true },
        new("VRML", ".wrl .vrml", null) { Gmsh = true },
        new("CGNS", ".cgns", null),
        new("Gambit neutral", ".neu", null),
        new("ANSYS Fluent", ".cas", "ansys", @"\A\s*\([0-2] "),
        new("LS-DYNA", ".k .key", null, @"(?im)^\*keyword"),
        new("Abaqus", ".inp", "abaqus", @"(?im)^\*(heading|node)\b"),
        new("VTK XML", ".vtu", "vtu", "<VTKFile type=\"UnstructuredGrid"),
        new("XDMF", ".xdmf .xmf", "xdmf", "<Xdmf"),
        new("DOLFIN XML", "", "dolfin-xml", "<dolfin"),
        new("Exodus", ".e .exo .ex2 .g", "exodus"),
        new("SU2", ".su2", "su2", "(?m)^NDIME *="),
        new("binary Medit", ".meshb", "medit"),
        new("Wavefront OBJ", ".obj", "obj"),
        new("OFF", ".off", "off", @"\AOFF\s"),
        new("Tecplot", ".tec", "tecplot", @"(?im)^\s*VARIABLES *="),
        new("Kratos", ".mdpa", "mdpa"),
        new("MOAB", ".h5m", "h5m"),
        new("AVS UCD", ".avs", "avsucd"),
        new("COMSOL", ".mphtxt .mphbin .mph", null, "Created by COMSOL"),
        new("ANSYS APDL", ".cdb", null, "(?im)^NBLOCK,"),
        new("MFEM", "", null, @"\AMFEM "),
    ];

    /// <summary>Whether Gmsh reads the format, provided that the file has one of the suffixes.</summary>
    private bool Gmsh { get; init; }

    /// <summary>Recognizes a format by the file's suffix, or else by its start. Returns null if none fits.</summary>
    public static ForeignFormat? Of(string path, byte[] bytes)
    {
        string start = Encoding.UTF8.GetString(bytes, 0, Math.Min(bytes.Length, 2000)).TrimStart('\uFEFF');
        return Array.Find(All, format => format.HasSuffix(path))
            ?? Array.Find(All, format => format.Start is not null && Regex.IsMatch(start, format.Start));
    }

    /// <summary>
    /// Returns whether Gmsh can convert this file. Gmsh goes by the suffix, and would run a file with an unknown one as
    /// a script.
    /// </summary>
    public bool IsReadByGmsh(string path) => Gmsh && (Suffixes.Length == 0
        || $"{Suffixes} {Suffixes.ToUpperInvariant()}".Split(' ').Contains(Path.GetExtension(path)));

    /// <summary>
    /// Returns advice on converting the file, which ends with a meshio command if there is one. The command writes
    /// Medit's format, in which sets and cell data become regions.
    /// </summary>
    public string Remedy(string path)
    {
        string target =
            Path.ChangeExtension(path, path.EndsWith(".mesh", StringComparison.Ordinal) ? ".2.mesh" : ".mesh");
        string sets = Meshio == "abaqus" ? " --sets-to-int-data" : "";
        return Meshio is null
            ? $"In the program that made it, {Export}."
            : $"Either {Export}, or convert it: meshio convert -i {Meshio}{sets} {Argument(path)} {Argument(target)}";
    }

    /// <summary>
    /// Quotes a path so that a shell takes it as one word, and the program does not take it as an option.
    /// </summary>
    private static string Argument(string path)
    {
        if (path.StartsWith('-'))
        {
            return Argument($"./{path}");
        }

        if (path.All(letter => char.IsLetterOrDigit(letter) || "._-/".Contains(letter)))
        {
            return path;
        }

        return OperatingSystem.IsWindows() ? $"\"{path}\"" : $"'{path.Replace("'", @"'\''")}'";
    }

    private bool HasSuffix(string path) =>
        Suffixes.Split(' ', StringSplitOptions.RemoveEmptyEntries).Contains(Path.GetExtension(path).ToLowerInvariant());
}
