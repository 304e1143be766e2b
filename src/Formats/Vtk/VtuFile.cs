using System.Xml;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Writes fields for ParaView as a .vtu file. On several MPI ranks each writes the piece of its own cells, and rank 0
/// adds a .pvtu file that lists the pieces. <see cref="KiteGrid"/> provides the data.
/// </summary>
internal static class VtuFile
{
    /// <summary>
    /// Writes the files, and returns the path of the one to open. Every MPI rank must call this, but none waits for
    /// another.
    /// </summary>
    public static string Write(string pathWithoutExtension, ICellFields fields, VtkFields names)
    {
        CellPartition partition = fields.Discretization.Partition;
        var grid = new KiteGrid(fields, names);
        VtkXml.WriteFile(Piece(partition.Rank), "UnstructuredGrid", xml =>
        {
            xml.Open("Piece", ("NumberOfPoints", grid.PointCount), ("NumberOfCells", grid.KiteCount));
            WriteArrays(xml, grid, names, grid.KiteCount);
            xml.Open("Cells");
            WriteGroup(xml, grid.Cells, grid.KiteCount);
        });
        if (partition.Ranks == 1)
        {
            return Piece(0);
        }

        string index = pathWithoutExtension + ".pvtu";
        if (partition.Rank == 0)
        {
            VtkXml.WriteFile(index, "PUnstructuredGrid", xml =>
            {
                WriteArrays(xml, grid, names, kites: null);
                for (int rank = 0; rank < partition.Ranks; rank++)
                {
                    xml.Open("Piece", ("Source", Path.GetFileName(Piece(rank))));
                    xml.WriteEndElement();
                }
            });
        }

        return index;

        string Piece(int rank) =>
            partition.Ranks == 1 ? $"{pathWithoutExtension}.vtu" : $"{pathWithoutExtension}.rank{rank}.vtu";
    }

    /// <summary>
    /// Writes the fields, the regions and the points. If <paramref name="kites"/>, the number of VTK cells, is null, it
    /// only declares them for the .pvtu file.
    /// </summary>
    private static void WriteArrays(XmlWriter xml, KiteGrid grid, VtkFields names, int? kites)
    {
        string prefix = kites is null ? "P" : "";
        (string, object) scalars = ("Scalars", names.MagneticName + names.Suffix);
        (string, object) vectors = ("Vectors", names.ElectricName + names.Suffix);
        xml.Open(prefix + "PointData", grid.IsSolid ? [vectors] : [scalars, vectors]);
        WriteGroup(xml, grid.PointData, kites);
        xml.Open(prefix + "CellData");
        WriteGroup(xml, grid.CellData, kites);
        xml.Open(prefix + "Points");
        WriteGroup(xml, grid.Points, kites);
    }

    /// <summary>Writes some arrays, and closes the element that the caller opened for them.</summary>
    private static void WriteGroup(XmlWriter xml, VtkArray[] arrays, int? kites)
    {
        foreach (VtkArray array in arrays)
        {
            xml.WriteArray(array, kites);
        }

        xml.WriteEndElement();
    }
}
