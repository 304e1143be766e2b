using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// Reads a mesh from the .node and .ele files of the mesh generator Triangle. A triangle's first attribute is its
/// region. Curves come from the boundary markers of the .edge file, or else of the .poly file that Triangle wrote, or
/// else of the nodes.
/// </summary>
internal sealed class TriangleReader(string path, MeshDraft draft)
{
    private readonly List<int> markers = [];

    // These are the edges that join two marked nodes and belong to only one triangle.
    private readonly HashSet<Segment> markedBoundary = [];

    public static Mesh Read(string path, MeshReading reading)
    {
        MeshScanner nodes = Open(path, ".node"), triangles = Open(path, ".ele");
        var draft = new MeshDraft(Sibling(path, ".ele"), nodes.Length, reading);
        var reader = new TriangleReader(path, draft);
        reader.ReadNodes(nodes);
        reader.ReadTriangles(triangles);
        reader.ReadCurves();
        return draft.Build();
    }

    private static string Sibling(string path, string extension) =>
        Path.ChangeExtension(path, char.IsUpper(path[^1]) ? extension.ToUpperInvariant() : extension);

    private static MeshScanner Open(string path, string extension)
    {
        string file = Sibling(path, extension);
        return File.Exists(file)
            ? new(file, MeshBytes.Load(file), comments: true) { Section = $"the {extension} file" }
            : throw new InputException(
                $"{path}: {Path.GetFileName(file)} is missing. "
                + "A Triangle mesh needs its .node and its .ele file side by side.");
    }

    /// <summary>Reads a whole number, or returns <c>absent</c> if the line has ended.</summary>
    private static int Optional(MeshScanner text, int absent) => text.AtLineEnd ? absent : text.Int32();

    private void ReadNodes(MeshScanner text)
    {
        int count = text.Count("nodes", 6), dimension = Optional(text, 2), attributes = Optional(text, 0),
            hasMarker = Optional(text, 0);
        if (dimension != 2)
        {
            throw text.Error(
                $"the nodes have dimension {dimension}, as for tetrahedra, and TetGen's files are not read. "
                + "Have it write Medit's .mesh (tetgen -g).");
        }

        text.Rows(count, _ =>
        {
            draft.AddNode(text, text.Integer(), text.Real(), text.Real(), 0);
            text.SkipNumbers(attributes);
            markers.Add(hasMarker == 0 ? 0 : Optional(text, 0));
        });
    }

    private void ReadTriangles(MeshScanner text)
    {
        int count = text.Count("triangles", 8), nodes = Optional(text, 3), attributes = Optional(text, 0);
        if (nodes is not (3 or 6))
        {
            throw text.Error($"the elements have {nodes} nodes. Only triangles, with 3 or 6, are supported.");
        }

        bool fractional = false;
        text.Rows(count, _ =>
        {
            int cell = draft.ReadCell(text, text.Integer(), nodes, midpointsFaceVertices: true);
            NoteMarkedEdges(draft.LastVertices);
            double region = attributes > 0 ? text.Real() : 1;
            fractional |= region != (int)region;
            draft.Builder.Regions.Add((int)region, cell);
        });
        if (fractional)
        {
            draft.Builder.Regions = new();
            draft.Warn(
                "the triangles' first attribute is not always a whole number, "
                + "so it is ignored and the mesh has no regions.");
        }
    }

    /// <summary>
    /// Records a triangle's edges between marked nodes. An edge that is met twice is interior, and is removed.
    /// </summary>
    private void NoteMarkedEdges(ReadOnlySpan<int> vertices)
    {
        for (int corner = 0; corner < 3; corner++)
        {
            int from = vertices[corner], to = vertices[(corner + 1) % 3];
            if (markers[from] != 0 && markers[to] != 0 && !markedBoundary.Remove(new(to, from))
                && !markedBoundary.Remove(new(from, to)))
            {
                markedBoundary.Add(new(from, to));
            }
        }
    }

    private void ReadCurves()
    {
        if (File.Exists(Sibling(path, ".edge")))
        {
            ReadSegments(Open(path, ".edge"));
        }
        else if (OpenOutputPoly() is { } poly)
        {
            poly.SkipLine();
            ReadSegments(poly);
        }
        else
        {
            UseNodeMarkers();
        }
    }

    /// <summary>
    /// Opens the .poly file if Triangle wrote it, and otherwise returns null. A .poly file with nodes of its own is
    /// Triangle's input, whose segments are not edges of the mesh.
    /// </summary>
    private MeshScanner? OpenOutputPoly()
    {
        if (!File.Exists(Sibling(path, ".poly")))
        {
            return null;
        }

        MeshScanner poly = Open(path, ".poly");
        return poly.AtWord("0") ? poly : null;
    }

    private void ReadSegments(MeshScanner text)
    {
        int count = text.Count("segments", 6);
        if (Optional(text, 0) == 0)
        {
            UseNodeMarkers();
            return;
        }

        for (int row = 0; row < count; row++)
        {
            Segment segment = draft.ReadSegment(text, text.Integer());
            int marker = text.Int32();
            if (marker != 0)
            {
                draft.Builder.Curves.Add(marker, segment);
            }
        }
    }

    /// <summary>Puts each boundary edge whose two nodes share a marker into that marker's curve.</summary>
    private void UseNodeMarkers()
    {
        ILookup<bool, Segment> edges = markedBoundary.ToLookup(edge => markers[edge.From] == markers[edge.To]);
        foreach (Segment edge in edges[true])
        {
            draft.Builder.Curves.Add(markers[edge.From], edge);
        }

        int unclear = edges[false].Count();
        if (unclear > 0)
        {
            draft.Warn(
                $"{unclear} boundary edges join nodes with different markers and belong to no curve, the first at " +
                $"{draft.Builder.Node(edges[false].First().From)}. "
                + "Keep Triangle's .poly or .edge file (triangle -e) beside the mesh.");
        }
    }
}
