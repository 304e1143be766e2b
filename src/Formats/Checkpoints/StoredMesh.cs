namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Writes and reads the mesh that <see cref="Groundwork"/> keeps in a checkpoint. It is the mesh as it was before its
/// periodic sides were joined and its cells refined.
/// </summary>
internal static class StoredMesh
{
    /// <summary>The cell shapes. A shape is stored as its index here, so the order must not change.</summary>
    private static readonly CellShape[] Shapes = [CellShape.Triangle, CellShape.Parallelogram, CellShape.Tetrahedron];

    public static void Write(BinaryWriter writer, Mesh mesh)
    {
        writer.Write((byte)Array.IndexOf(Shapes, mesh.Shape));
        writer.WriteArray(mesh.Vertices);
        writer.WriteArray(mesh.CellVertices);
        writer.WriteArray(mesh.Twins);
        writer.WriteList(mesh.DeclaredVectors, writer.WritePoint);
        writer.WriteList(mesh.Regions, region => WriteGroup(writer, region.Number, region.Name, region.Cells));
        writer.WriteList(
            mesh.Curves, curve => WriteGroup(writer, curve.Number, curve.Name, Array.ConvertAll(curve.Edges, Code)));
        writer.WriteList(mesh.CurvedCells ?? [], curved => WriteCurved(writer, curved));
    }

    public static Mesh Read(BinaryReader reader) =>
        new(Shapes[reader.ReadByte()], reader.ReadArray<Point>(), reader.ReadArray<int>(), reader.ReadArray<int>())
        {
            DeclaredVectors = reader.ReadList(reader.ReadPoint),
            Regions = reader.ReadList(() => new Region(reader.ReadInt32(), ReadName(reader), reader.ReadArray<int>())),
            Curves = reader.ReadList(() =>
                new Curve(reader.ReadInt32(), ReadName(reader), Array.ConvertAll(reader.ReadArray<int>(), Edge))),
            CurvedCells = reader.ReadList(() => ReadCurved(reader)) is [_, ..] cells ? [.. cells] : null,
        };

    /// <summary>
    /// Returns a curve's facet (a side of a cell) as one integer: the facet's number, or the bitwise complement of that
    /// number if the curve runs against the facet.
    /// </summary>
    public static int Code(CurveEdge edge) => edge.Reversed ? ~edge.Edge : edge.Edge;

    /// <summary>Undoes <see cref="Code"/>.</summary>
    private static CurveEdge Edge(int code) => code < 0 ? new(~code, true) : new(code, false);

    /// <summary>Writes a region with its cells, or a curve with the codes of its facets.</summary>
    private static void WriteGroup(BinaryWriter writer, int number, string? name, int[] members)
    {
        writer.Write(number);
        writer.Write(name is not null);
        if (name is not null)
        {
            writer.Write(name);
        }

        writer.WriteArray(members);
    }

    private static string? ReadName(BinaryReader reader) => reader.ReadBoolean() ? reader.ReadString() : null;

    /// <summary>
    /// Writes a cell's geometric order and its nodes. The order 0, with no nodes, stands for a straight cell.
    /// </summary>
    private static void WriteCurved(BinaryWriter writer, CurvedCell? curved)
    {
        writer.Write((byte)(curved?.Order ?? 0));
        if (curved is not null)
        {
            writer.WriteArray(curved.Nodes);
        }
    }

    private static CurvedCell? ReadCurved(BinaryReader reader)
    {
        byte order = reader.ReadByte();
        return order > 0 ? new CurvedCell(order, reader.ReadArray<Point>()) : null;
    }
}
