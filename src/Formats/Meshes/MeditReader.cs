using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes;

/// <summary>Medit's .mesh format, as text: keywords, each with a count and that many entries that end in a reference number.</summary>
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

    /// <summary>False for a section that is to be skipped.</summary>
    private bool ReadSection(string keyword)
    {
        switch (keyword)
        {
            case "Dimension":
                dimension = text.Int32() is (2 or 3) and var given ? given : throw text.Error("the dimension must be 2 or 3.");
                return true;
            case "Vertices":
                return Entries(dimension, ReadVertex);
            case "Edges" or "EdgesP2":
                return Entries(2, number => ReadEdge(number, keyword == "Edges" ? 0 : 1));
            case "Triangles" or "TrianglesP2" or "Quadrilaterals":
                int nodes = keyword switch { "Triangles" => 3, "Quadrilaterals" => 4, _ => 6 };
                return Entries(nodes, number => ReadCell(number, nodes));
            case "Tetrahedra" or "TetrahedraP2":
                int count = keyword == "Tetrahedra" ? 4 : 10;
                return Entries(count, number => ReadTetrahedron(number, count));
            case "Hexahedra" or "HexahedraQ2" or "Prisms" or "Pyramids" when !text.AtWord("0"):
                throw MeshDraft.VolumeCells(text, keyword.ToLowerInvariant());
            case "TrianglesP3" or "TrianglesP4" or "QuadrilateralsQ2" or "QuadrilateralsQ3" or "QuadrilateralsQ4"
                or "TetrahedraP3" or "TetrahedraP4" when !text.AtWord("0"):
                throw text.Error($"{keyword} are not supported. Save curved cells of this order in Gmsh's format.");
            default:
                return false;
        }
    }

    private bool Entries(int numbersEach, Action<int> read)
    {
        int count = text.Count("entries", 2 * (numbersEach + 1));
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

    private void ReadEdge(int number, int innerNodes)
    {
        Segment segment = draft.ReadSegment(text, number);
        text.SkipNumbers(innerNodes);
        draft.Builder.Curves.Add(text.Int32(), segment);
    }

    // The midpoints are those of 01, 12, 02, 03, 13 and 23.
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
