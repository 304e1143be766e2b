using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Reads the section $Periodic of Gmsh's MSH format. For each entity (point, curve or surface) whose mesh copies
/// another's, it holds a link: the dimension, the two entities, an affine map and the pairs of nodes. Only the pairs on
/// curves are kept, and the lattice vectors are later found from them.
/// </summary>
internal static class GmshPeriodic
{
    private const int AffineEntries = 16;

    public static void Read(GmshStream stream, MeshDraft draft)
    {
        // In version 2 this section is text even in a binary file.
        MeshScanner text = stream.Text;
        bool isBinary = text.IsBinary;
        text.IsBinary = isBinary && stream.Version != GmshVersion.V22;
        stream.StartData();
        for (int link = text.CheckCount(stream.Tag(), "periodic links", 8); link > 0; link--)
        {
            int dimension = stream.Int();
            stream.Int();
            stream.Int();
            for (int pair = CountPairs(stream); pair > 0; pair--)
            {
                long copy = stream.Tag(), original = stream.Tag();
                if (dimension == 1)
                {
                    draft.AddCopy(link, original, copy);
                }
            }
        }

        text.IsBinary = isBinary;
    }

    /// <summary>
    /// Skips a link's affine map, which the nodes give too, and returns its number of pairs of nodes.
    /// </summary>
    private static int CountPairs(GmshStream stream)
    {
        MeshScanner text = stream.Text;
        if (stream.Version == GmshVersion.V41)
        {
            stream.SkipReals(stream.Count("entries of the map"));
        }
        else if (text.IsBinary)
        {
            // In 4.0 a negative count announces a map.
            long count = stream.Size();
            if (count >= 0)
            {
                return text.CheckCount(count, "periodic nodes", 4);
            }

            stream.SkipReals(AffineEntries);
        }
        else if (text.AtWord("Affine"))
        {
            text.Word();
            stream.SkipReals(AffineEntries);
        }

        return stream.Count("periodic nodes", 2);
    }
}
