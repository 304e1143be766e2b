using System.Xml;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Writes a mesh with one number for each cell, such as an error indicator, as a .vtu file for ParaView. Curved cells
/// are drawn straight, and each cell has its own copies of its vertices.
/// </summary>
internal static class CellValueFile
{
    // These are VTK's numbers for the types of cell.
    private const byte Triangle = 5, Quadrilateral = 9, Tetrahedron = 10;

    public static void Write(string path, Mesh mesh, string name, double[] values) =>
        VtkXml.WriteFile(path, "UnstructuredGrid", xml => WritePiece(xml, mesh, name, values));

    private static void WritePiece(XmlWriter xml, Mesh mesh, string name, double[] values)
    {
        int corners = mesh.Shape.Corners;
        void Group(string element, params VtkArray[] arrays)
        {
            xml.Open(element);
            foreach (VtkArray array in arrays)
            {
                xml.WriteArray(array, mesh.CellCount);
            }

            xml.WriteEndElement();
        }

        xml.Open("Piece", ("NumberOfPoints", corners * mesh.CellCount), ("NumberOfCells", mesh.CellCount));
        Group("CellData", VtkArray.Of<double>(name, 1, 1, (cell, to) => to[0] = values[cell]));
        Group("Points", VtkArray.Of<double>("Points", 3, corners, (cell, to) =>
        {
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = mesh.Vertex(cell, i / 3)[i % 3];
            }
        }));
        Group(
            "Cells",
            VtkArray.Of<long>("connectivity", 1, corners, (cell, to) =>
            {
                for (int i = 0; i < corners; i++)
                {
                    to[i] = (long)cell * corners + i;
                }
            }),
            VtkArray.Of<long>("offsets", 1, 1, (cell, to) => to[0] = (cell + 1L) * corners),
            VtkArray.Of<byte>("types", 1, 1, (_, to) => to[0] =
                mesh.Dimension == 3 ? Tetrahedron : corners == 3 ? Triangle : Quadrilateral));
    }
}
