using KiteVerify.Problems.Meshing;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>Reads elements into their physical groups. Where a dimension has none, its elementary entities serve as groups.</summary>
internal sealed class GmshElements(GmshStream stream, MeshDraft draft)
{
    private readonly GroupTable<int> surfaces = new();
    private readonly GroupTable<Segment> lines = new();
    private readonly int[] nodes = new int[GmshElementType.MostNodes];

    /// <summary>Reads the nodes of one element. A negative group number reverses a line.</summary>
    public void Read(long tag, GmshElementType type, int entity, ReadOnlySpan<int> groups)
    {
        MeshScanner text = stream.Text;
        ElementOrigin origin = text.Origin(tag);
        for (int node = 0; node < type.Nodes; node++)
        {
            nodes[node] = draft.Node(text, stream.Tag(), tag);
        }

        if (!text.IsBinary && !text.AtLineEnd)
        {
            throw text.Error($"element {tag} does not have the {type.Nodes} nodes of its type. Export the mesh again.");
        }

        if (type.Dimension == 2)
        {
            int cell = draft.AddCell(nodes.AsSpan(0, type.Nodes), type.Corners, type.Order, origin);
            Group(draft.Builder.Regions, surfaces, entity, groups, cell, cell);
        }
        else if (type.Dimension == 1)
        {
            Group(draft.Builder.Curves, lines, entity, groups, new Segment(nodes[0], nodes[1]), new(nodes[1], nodes[0]));
        }
    }

    public void Finish()
    {
        MeshBuilder builder = draft.Builder;
        builder.Regions = builder.Regions.IsEmpty ? surfaces : builder.Regions;
        builder.Curves = builder.Curves.IsEmpty ? lines : builder.Curves;
    }

    private static void Group<T>(GroupTable<T> physical, GroupTable<T> elementary, int entity, ReadOnlySpan<int> groups, T member, T reversed)
    {
        foreach (int group in groups)
        {
            physical.Add(group < 0 ? -group : group, group < 0 ? reversed : member);
        }

        if (physical.IsEmpty && entity > 0)
        {
            elementary.Add(entity, member);
        }
    }
}
