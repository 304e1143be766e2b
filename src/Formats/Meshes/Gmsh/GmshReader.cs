using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Reads a mesh in Gmsh's MSH format, versions 2.2, 4.0 and 4.1, as text or binary. The file consists of sections from
/// $Name to $EndName. This class hands each to the reader for its version, and skips unknown ones.
/// </summary>
internal sealed class GmshReader
{
    private readonly MeshScanner text;
    private readonly MeshDraft draft;
    private readonly GmshStream stream;
    private readonly GmshVersion version;
    private readonly GmshElements elements;
    private readonly Gmsh2Sections version2;
    private readonly Gmsh4Sections version4;
    private bool hasElements;

    private GmshReader(MeshScanner text, MeshDraft draft, bool keepUngrouped)
    {
        this.text = text;
        this.draft = draft;
        stream = new(text);
        text.Expect("$EndMeshFormat");
        version = stream.Version;
        elements = new(stream, draft, keepUngrouped);
        version2 = new(stream, draft, elements);
        version4 = new(stream, draft, elements);
    }

    public static Mesh Read(string path, byte[] bytes, MeshReading reading, bool keepUngrouped = true)
    {
        var text = new MeshScanner(path, bytes);
        if (!text.SkipPast("$MeshFormat"))
        {
            throw InputException.At(path, 1,
                "there is no $MeshFormat, so this is not a Gmsh mesh of version 2.2, 4.0 or 4.1. Save it as one.");
        }

        return new GmshReader(text, new(path, bytes.Length, reading), keepUngrouped).ReadSections();
    }

    private Mesh ReadSections()
    {
        while (!text.AtEnd)
        {
            string section = text.Word();
            if (!section.StartsWith('$'))
            {
                // Gmsh passes over text between sections too.
                text.SkipLine();
                continue;
            }

            text.Section = section;
            if (ReadSection(section))
            {
                text.Expect($"$End{section[1..]}");
            }
            else if (!text.SkipPast($"$End{section[1..]}"))
            {
                throw text.Truncated();
            }
        }

        if (!draft.HasCells)
        {
            throw text.Error(hasElements
                ? "the mesh has no triangles. Mesh the surface (gmsh -2) and, if the geometry has physical groups, "
                    + "put it in a Physical Surface. A solid needs gmsh -3 and a Physical Volume."
                : "the file ends without $Elements, so it has no triangles: "
                    + "it is truncated, or the geometry was not meshed (gmsh -2).");
        }

        elements.Finish();
        Mesh mesh = draft.Build();
        if (mesh.Dimension == 2 && (elements.HasVolumes || !draft.Volumes.IsEmpty))
        {
            draft.Warn("the geometry has volumes, but only a flat surface of it is solved, in 2D. "
                + "For 3D, put the volumes in a Physical Volume and mesh them (gmsh -3).");
        }

        return mesh;
    }

    /// <summary>
    /// Reads the body of a section. Returns false, and reads nothing, if the section is to be skipped.
    /// </summary>
    private bool ReadSection(string section)
    {
        hasElements |= section == "$Elements";
        switch (section, version)
        {
            case ("$PhysicalNames", _):
                ReadNames();
                return true;
            case ("$Nodes" or "$ParametricNodes", GmshVersion.V22):
                version2.ReadNodes(parametric: section != "$Nodes");
                return true;
            case ("$Elements", GmshVersion.V22):
                version2.ReadElements();
                return true;
            case ("$Entities" or "$PartitionedEntities", not GmshVersion.V22):
                version4.ReadEntities(partitioned: section != "$Entities");
                return true;
            case ("$Nodes", _):
                version4.ReadNodes();
                return true;
            case ("$Elements", _):
                version4.ReadElements();
                return true;
            case ("$Periodic", _):
                GmshPeriodic.Read(stream, draft);
                return true;
            default:
                return false;
        }
    }

    private void ReadNames()
    {
        for (int remaining = text.Count("names", 6); remaining > 0; remaining--)
        {
            int dimension = text.Int32(), number = Math.Abs(text.Int32());
            string name = text.RestOfLine().Trim('"');
            if (dimension == 3)
            {
                draft.Volumes.Name(number, name);
            }
            else if (dimension == 2)
            {
                draft.Builder.Regions.Name(number, name);
            }
            else if (dimension == 1)
            {
                draft.Builder.Curves.Name(number, name);
            }
        }
    }
}
