using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// Reads a mesh in Medit's .mesh format, as text. The file consists of keywords, each with a count and that many
/// entries. Each entry ends in a reference number, which becomes the element's region, surface or curve.
/// </summary>
internal sealed class MeditReader(MeshScanner text, MeshDraft draft)
{
    private int dimension = 3;

    public static Mesh Read(string path, byte[] bytes, MeshReading reading) =>
        new MeditReader(new(path, bytes, comments: true), new(path, bytes.Length, reading)).ReadSections();

    private Mesh ReadSections()
    {
        while (!text.AtEnd && !text.AtWord("End"))
        {
            text.Section = text.Word();
            if (!ReadSection(text.Section))
            {
                while (!text.AtEnd && !text.AtKeyword)
                {
                    text.Word();
                }
            }
        }

        if (text.AtEnd)
        {
            draft.WarnOfMissingEnd("End");
        }

        return draft.Build();
    }

    /// <summary>
    /// Reads the section of a keyword. Returns false, and reads nothing, if the section is to be skipped.
    /// </summary>
    private bool ReadSection(string keyword)
    {
        switch (keyword)
        {
            case "Dimension":
                dimension = text.Int32();
                if (dimension is not (2 or 3))
                {
                    throw text.Error("the dimension must be 2 or 3.");
                }

                return true;
            case "Vertices":
                return Entries(text.Count("entries", 2 * (dimension + 1)), ReadVertex);
            case "Edges" or "EdgesP2":
                return Elements(2, 3, ReadEdge);
            case "Triangles" or "TrianglesP2":
                return Elements(3, 6, ReadCell);
            case "Quadrilaterals":
                return Elements(4, 4, ReadCell);
            case "Tetrahedra" or "TetrahedraP2":
                return Elements(4, 10, ReadTetrahedron);
            case "Hexahedra" or "HexahedraQ2" or "Prisms" or "Pyramids" when !text.AtWord("0"):
                throw MeshDraft.VolumeCells(text, keyword.ToLowerInvariant());
            case "TrianglesP3" or "TrianglesP4" or "QuadrilateralsQ2" or "QuadrilateralsQ3" or "QuadrilateralsQ4"
                or "TetrahedraP3" or "TetrahedraP4" when !text.AtWord("0"):
                throw text.Error($"{keyword} are not supported. Save curved cells of this order in Gmsh's format.");
            default:
                return false;
        }
    }

    /// <summary>
    /// Reads a section of elements that have either <c>corners</c> or <c>secondOrder</c> nodes, and calls <c>read</c>
    /// with the number and node count of each. The first line is examined too, because Gmsh 4.8 writes elements of
    /// second order under the keywords of the first.
    /// </summary>
    private bool Elements(int corners, int secondOrder, Action<int, int> read)
    {
        int count = text.Count("entries", 2 * (corners + 1));
        bool isCurved = text.Section.EndsWith("P2", StringComparison.Ordinal) || text.WordsOnLine() == secondOrder + 1;
        return Entries(count, number => read(number, isCurved ? secondOrder : corners));
    }

    private bool Entries(int count, Action<int> read)
    {
        for (int number = 1; number <= count; number++)
        {
            read(number);
        }

        text.ExpectNoMoreEntries();
        return true;
    }

    private void ReadVertex(int number)
    {
        draft.AddNode(text, number, text.Real(), text.Real(), dimension == 3 ? text.Real() : 0);
        text.Integer();
    }

    private void ReadEdge(int number, int nodes)
    {
        Segment segment = draft.ReadSegment(text, number);
        text.SkipNumbers(nodes - 2);
        draft.Builder.Curves.Add(text.Int32(), segment);
    }

    // Medit lists the midpoints of the edges 01, 12, 02, 03, 13 and 23, in that order.
    private void ReadTetrahedron(int number, int nodes)
    {
        int cell = draft.ReadTetrahedron(text, number, nodes, [4, 5, 6, 7, 9, 8]);
        draft.Volumes.Add(text.Int32(), cell);
    }

    private void ReadCell(int number, int nodes)
    {
        int cell = draft.ReadCell(text, number, nodes, midpointsFaceVertices: false);
        draft.Builder.Regions.Add(text.Int32(), cell);
    }
}
