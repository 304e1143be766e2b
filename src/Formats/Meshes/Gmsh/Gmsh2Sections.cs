using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Reads the sections $Nodes and $Elements of Gmsh's MSH format in version 2, for <c>GmshReader</c>. The count at the
/// start of each is text, even in a binary file.
/// </summary>
internal sealed class Gmsh2Sections(GmshStream stream, MeshDraft draft, GmshElements elements)
{
    private readonly MeshScanner text = stream.Text;

    public void ReadNodes(bool parametric)
    {
        int count = text.AtWord("$EndNodes") ? 0 : text.Count("nodes", 8);
        stream.StartData();
        for (int node = 0; node < count; node++)
        {
            draft.AddNode(text, stream.Tag(), stream.Real(), stream.Real(), stream.Real());
            if (parametric)
            {
                int dimension = stream.Int();
                stream.Int();
                stream.SkipReals(dimension is 1 or 2 ? dimension : 0);
            }
        }
    }

    public void ReadElements()
    {
        int remaining = text.Count("elements", 8);
        stream.StartData();
        while (remaining > 0)
        {
            remaining -= text.IsBinary ? ReadBinaryBlock(remaining) : ReadTextLine();
        }
    }

    /// <summary>Reads one element of a text file, and returns 1 as the number of elements read.</summary>
    private int ReadTextLine()
    {
        ReadElement(stream.Tag(), GmshElementType.Of(stream.Int(), text), text.Count("tags", 2));
        return 1;
    }

    /// <summary>Reads a block of elements of one type, and returns how many it held.</summary>
    private int ReadBinaryBlock(int remaining)
    {
        var type = GmshElementType.Of(stream.Int(), text);
        int count = text.CheckCount(stream.Int(), "elements", 8), tags = text.CheckCount(stream.Int(), "tags", 4);
        if (count > remaining)
        {
            throw text.Error(
                $"a block has a count of {count} elements, but only {remaining} remain. Export the mesh again.");
        }

        for (int element = 0; element < count; element++)
        {
            ReadElement(stream.Tag(), type, tags);
        }

        return count;
    }

    /// <summary>
    /// Reads an element's tags and nodes. The tags are its physical group (0 for none), its elementary entity (the
    /// curve, surface or volume of the geometry that it meshes), and its partitions.
    /// </summary>
    private void ReadElement(long number, GmshElementType type, int tags)
    {
        int group = tags > 0 ? stream.Int() : 0, entity = tags > 1 ? stream.Int() : 0;
        for (int tag = 2; tag < tags; tag++)
        {
            stream.Int();
        }

        elements.Read(number, type, entity, group == 0 ? [] : [group]);
    }
}
