using System.Text;
using System.Text.RegularExpressions;
using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// Reads a plane mesh in FreeFEM's .msh format: three counts, then the vertices, triangles and edges, each of which
/// ends in a label. The labels of triangles become regions, those of edges become curves, and those of vertices are
/// ignored.
/// </summary>
internal static partial class FreeFemReader
{
    public static bool Recognizes(byte[] bytes) =>
        Counts().IsMatch(Encoding.UTF8.GetString(bytes, 0, Math.Min(bytes.Length, 200)));

    public static Mesh Read(string path, byte[] bytes, MeshReading reading)
    {
        var text = new MeshScanner(path, bytes) { Section = "FreeFEM's counts" };
        var draft = new MeshDraft(path, bytes.Length, reading);
        int vertices = text.Count("vertices", 6), triangles = text.Count("triangles", 8);
        int edges = text.Count("edges", 6);
        text.Section = "FreeFEM's vertices";
        for (int vertex = 1; vertex <= vertices; vertex++)
        {
            draft.AddNode(text, vertex, text.Real(), text.Real(), 0);
            text.Real();
            if (!text.AtLineEnd)
            {
                throw text.Error("the vertices have three coordinates, and FreeFEM's .msh is read in 2D only. "
                    + "Save the mesh in Medit's format: savemesh(Th, \"name.mesh\").");
            }
        }

        text.Section = "FreeFEM's triangles";
        for (int triangle = 1; triangle <= triangles; triangle++)
        {
            int cell = draft.ReadCell(text, triangle, 3, midpointsFaceVertices: false);
            draft.Builder.Regions.Add(text.Int32(), cell);
        }

        text.Section = "FreeFEM's edges";
        for (int edge = 1; edge <= edges; edge++)
        {
            var segment = draft.ReadSegment(text, edge);
            draft.Builder.Curves.Add(text.Int32(), segment);
        }

        text.ExpectNoMoreEntries();
        return draft.Build();
    }

    [GeneratedRegex(@"^\uFEFF?\s*\d+[ \t]+\d+[ \t]+\d+[ \t\r]*\n")]
    private static partial Regex Counts();
}
