using System.Buffers.Binary;
using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// Reads a mesh from an unstructured grid in VTK's legacy format, as text or big-endian binary. The first array of
/// whole numbers on the cells gives the regions and curves. Gmsh is not used to convert such files, because it would
/// drop that array, and cannot read version 5.
/// </summary>
internal sealed class VtkReader(MeshScanner text, MeshDraft draft)
{
    private bool isBinary;

    public static bool Recognizes(byte[] bytes)
    {
        ReadOnlySpan<byte> start = bytes.AsSpan(0, Math.Min(bytes.Length, 500));
        return start.IndexOf("DataFile"u8) >= 0 && start.IndexOf("UNSTRUCTURED_GRID"u8) >= 0;
    }

    public static Mesh Read(string path, byte[] bytes, MeshReading reading) =>
        new VtkReader(new(path, bytes), new(path, bytes.Length, reading)).ReadSections();

    /// <summary>Returns the size in bytes of one of VTK's integer types, or 0 for any other type.</summary>
    private static int WholeBytes(string type) => type.Replace("unsigned_", "").Replace("uint", "int") switch
    {
        "char" or "vtktypeint8" => 1,
        "short" or "vtktypeint16" => 2,
        "int" or "vtktypeint32" or "vtkIdType" => 4,
        "long" or "vtktypeint64" => 8,
        _ => 0,
    };

    private Mesh ReadSections()
    {
        // The first two lines hold the version and the title.
        text.SkipLine();
        text.SkipLine();
        isBinary = text.Word() == "BINARY";
        int points = Start("POINTS");
        bool isSingle = text.RestOfLine() == "float";
        text.IsBinary = isBinary;
        for (int point = 0; point < points; point++)
        {
            draft.AddNode(text, point, Real(isSingle), Real(isSingle), Real(isSingle));
        }

        List<long[]> cells = ReadCells();
        long[] types = Start("CELL_TYPES") == cells.Count
            ? Wholes(cells.Count, "int")
            : throw text.Error("CELLS and CELL_TYPES differ in their counts. Export the mesh again.");
        long[]? groups = ReadGroups(cells.Count);
        for (int cell = 0; cell < cells.Count; cell++)
        {
            int[] nodes = Array.ConvertAll(cells[cell], node => draft.Node(text, node, cell));
            Add(cell, types[cell], nodes, (int?)groups?[cell]);
        }

        return draft.Build();
    }

    /// <summary>Moves past the keyword of a section, and returns the count that follows it.</summary>
    private int Start(string section)
    {
        text.Section = section;
        return text.SkipPast(section) ? text.Count("entries", 2) : throw text.Truncated();
    }

    /// <summary>
    /// Returns the nodes of each cell. Version 5 has offsets into one list of nodes. In earlier versions each cell is
    /// its number of nodes, followed by those nodes.
    /// </summary>
    private List<long[]> ReadCells()
    {
        int count = Start("CELLS"), size = text.Count("entries", 2);
        text.SkipLine();
        long[]? offsets = text.AtBytes("OFFSETS"u8) ? Named("OFFSETS", count) : null;
        long[] list = offsets is null ? Numbers(size, 4) : Named("CONNECTIVITY", size);
        var cells = new List<long[]>();
        for (long end = 0; end < size;)
        {
            long start = offsets is null ? end + 1 : end;
            end = offsets is null ? start + list[end] : offsets.ElementAtOrDefault(cells.Count + 1);
            cells.Add(end > start && end <= size
                ? list[(int)start..(int)end]
                : throw text.Error($"cell {cells.Count} has a wrong count of nodes. Export the mesh again."));
        }

        return cells;
    }

    /// <summary>Returns the first array with one whole number for each cell, or null if there is none.</summary>
    private long[]? ReadGroups(int cells)
    {
        text.Section = "CELL_DATA";
        for (bool found = text.SkipPast("CELL_DATA"); found && !text.AtEnd && !text.AtWord("POINT_DATA");)
        {
            switch (text.RestOfLine().Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                case ["SCALARS", _, var type, .. [] or ["1"]] when WholeBytes(type) > 0:
                    text.Expect("LOOKUP_TABLE");
                    return Wholes(cells, type);
                case [_, "1", _, var type] when WholeBytes(type) > 0:
                    return Numbers(cells, WholeBytes(type));
                default:
                    break;
            }
        }

        return null;
    }

    /// <summary>
    /// Adds an element of one of VTK's cell types to its group: a tetrahedron, a plane cell or a line. Points are
    /// ignored.
    /// </summary>
    private void Add(int number, long type, int[] nodes, int? group)
    {
        if ((type, nodes.Length) is (10, 4) or (24 or 71, 10))
        {
            // Gmsh has the last two midpoints the other way round.
            int[] ordered = nodes.Length == 4 ? nodes : [.. nodes[..8], nodes[9], nodes[8]];
            draft.Volumes.Add(group ?? 1, draft.AddTetrahedron(ordered, nodes.Length == 4 ? 1 : 2, new(number)));
            return;
        }

        var (corners, order) = (type, nodes.Length) switch
        {
            (1 or 2, _) => (1, 1),
            (3, 2) or (21 or 35 or 68, >= 2) => (2, 1),
            (5 or 7 or 69, 3) => (3, 1),
            (22 or 69, 6) => (3, 2),
            (69, 10 or 15 or 21) => (3, nodes.Length / 5 + 1),
            (7 or 9, 4) => (4, 1),
            (23, 8) or (28, 9) => (4, 2),
            (11 or 12 or 25 or 29 or 72, _) => throw MeshDraft.VolumeCells(text, "hexahedra"),
            (13 or 26 or 32 or 73, _) => throw MeshDraft.VolumeCells(text, "prisms"),
            (14 or 27 or 74, _) => throw MeshDraft.VolumeCells(text, "pyramids"),
            (71, > 10) => throw text.Error("tetrahedra above order 2 are read from Gmsh's .msh only. Save them so."),
            _ => throw text.Error(
                $"cell {number} has type {type} and {nodes.Length} nodes. "
                + "Mesh with triangles, quadrilaterals or tetrahedra."),
        };
        if (corners > 2)
        {
            int cell = draft.AddCell(nodes, corners, order, new(number));
            draft.Builder.Regions.Add(group ?? 1, cell);
        }
        else if (corners == 2)
        {
            draft.Builder.Curves.Add(group ?? 1, new(nodes[0], nodes[1]));
        }
    }

    private double Real(bool isSingle) => !isBinary ? text.Real()
        : isSingle ? BinaryPrimitives.ReadSingleBigEndian(text.Bytes(4))
        : BinaryPrimitives.ReadDoubleBigEndian(text.Bytes(8));

    /// <summary>Reads an array of whole numbers that is headed by a keyword and a type.</summary>
    private long[] Named(string keyword, int count)
    {
        text.Expect(keyword);
        return Wholes(count, text.Word());
    }

    /// <summary>Reads the whole numbers of a type that start on the next line.</summary>
    private long[] Wholes(int count, string type)
    {
        text.SkipLine();
        return Numbers(count, WholeBytes(type));
    }

    private long[] Numbers(int count, int bytesEach)
    {
        long[] numbers = new long[count];
        for (int index = 0; index < count; index++)
        {
            numbers[index] = !isBinary ? text.Integer() : bytesEach switch
            {
                1 => text.Bytes(1)[0],
                2 => BinaryPrimitives.ReadInt16BigEndian(text.Bytes(2)),
                4 => BinaryPrimitives.ReadInt32BigEndian(text.Bytes(4)),
                _ => BinaryPrimitives.ReadInt64BigEndian(text.Bytes(8)),
            };
        }

        return numbers;
    }
}
