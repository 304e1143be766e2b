using System.Xml;
using System.Xml.Linq;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Writes and reads a .pvd file, which lists VTK files with their times so that ParaView can play them in turn. The
/// list names the files relative to itself, so the folder can be moved.
/// </summary>
internal static class PvdFile
{
    /// <summary>Writes the list. It takes the files' paths as <see cref="VtuFile.Write"/> returns them.</summary>
    public static void Write(string path, IEnumerable<(double Time, string File)> snapshots) =>
        VtkXml.WriteFile(path, "Collection", xml =>
        {
            foreach (var (time, file) in snapshots)
            {
                xml.Open(
                    "DataSet", ("timestep", time), ("part", 0), ("file", Path.GetRelativePath(Folder(path), file)));
                xml.WriteEndElement();
            }
        });

    /// <summary>Returns the snapshots that a list names, or none if there is no such file.</summary>
    public static List<(double Time, string File)> Read(string path)
    {
        try
        {
            return !File.Exists(path) ? [] :
            [
                .. XElement.Parse(File.ReadAllText(path)).Descendants("DataSet").Select(entry =>
                    ((double)entry.Attribute("timestep")!,
                        Path.Combine(Folder(path), (string)entry.Attribute("file")!))),
            ];
        }
        catch (Exception error) when (error is XmlException or FormatException or ArgumentNullException)
        {
            throw new InputException($"{path}: the list of snapshots is damaged. Remove it to start a new one.", error);
        }
    }

    private static string Folder(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
}
