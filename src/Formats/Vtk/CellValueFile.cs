using System.Xml;

namespace KiteVerify.Formats.Vtk;

/// <summary>One number for each cell of a mesh, as a .vtu file. Curved cells are drawn straight.</summary>
internal static class CellValueFile
{
    private const byte Triangle = 5, Quadrilateral = 9, Tetrahedron = 10;

    public static void Write(string path, Mesh mesh, string name, double[] values) =>
        VtkXml.WriteFile(path, "UnstructuredGrid", xml => WritePiece(xml, mesh, name, values));

    private static void WritePiece(XmlWriter xml, Mesh mesh, string name, double[] values)
    {
        int corners = mesh.Shape.Corners;
        void Group(string element, params VtkArray[] arrays)
        {
            xml.Open(element);
            Array.ForEach(arrays, array => xml.WriteArray(array, mesh.CellCount));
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
