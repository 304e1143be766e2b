using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes;

/// <summary>
/// Reads a mesh in Netgen's .vol format, which consists of keywords, each with a count and that many lines. The
/// comments below give the columns of a line under Netgen's own names.
/// </summary>
internal sealed class NetgenReader(MeshScanner text, MeshDraft draft)
{
    // In a file of dimension 3 the surface elements are boundaries, and each list of names belongs to elements of one
    // dimension more than in the plane.
    private bool isSpatial;

    public static Mesh Read(string path, byte[] bytes, MeshReading reading)
    {
        // The file is read twice, because its points come after the elements that use them.
        var draft = new MeshDraft(path, bytes.Length, reading);
        new NetgenReader(new(path, bytes, comments: true), draft).ReadPoints();
        new NetgenReader(new(path, bytes, comments: true), draft).ReadSections();
        return draft.Build();
    }

    private void ReadPoints()
    {
        if (!text.SkipPast("points"))
        {
            throw text.Error(
                "the file ends without its points, so the mesh has no nodes: it is truncated. "
                + "Copy or export it again.");
        }

        text.Section = "points";
        text.Rows("points", 6, point => draft.AddNode(text, point, text.Real(), text.Real(), text.Real()));
    }

    private void ReadSections()
    {
        while (!text.AtEnd && !text.AtWord("endmesh"))
        {
            if (text.AtKeyword)
            {
                text.Section = text.Word();
                ReadSection(text.Section);
            }
            else
            {
                text.SkipLine();
            }
        }

        if (text.AtEnd)
        {
            draft.WarnOfMissingEnd("endmesh");
        }
    }

    private void ReadSection(string keyword)
    {
        switch (keyword, isSpatial)
        {
            case ("dimension", _):
                isSpatial = text.Integer() == 3;
                break;
            case ("surfaceelements" or "surfaceelementsgi" or "surfaceelementsuv", _):
                text.Rows("elements", 16, ReadCell);
                break;
            case ("volumeelements", _):
                text.Rows("elements", 12, ReadVolumeCell);
                break;
            case ("materials", true):
                ReadNames(draft.Volumes);
                break;
            case ("edgesegments" or "edgesegmentsgi" or "edgesegmentsgi2", _):
                text.Rows("segments", 8, ReadSegment);
                break;
            case ("edgesegmentsgi3", _):
                text.Rows("segments", 14, ReadDescribedSegment);
                break;
            case ("materials", false) or ("bcnames", true):
                ReadNames(draft.Builder.Regions);
                break;
            case ("bcnames", false) or ("cd2names", true):
                ReadNames(draft.Builder.Curves);
                break;
            case ("identifications", _):
                text.Rows("identifications", 6, _ =>
                    draft.AddCopy(original: text.Integer(), copy: text.Integer(), mapping: text.Int32()));
                break;
            case ("curvedelements", _):
                draft.Warn(
                    "Netgen's curvedelements are ignored, so the edges are straight. "
                    + "Export a second-order mesh to keep them curved.");
                break;
            default:
                break;
        }
    }

    // A line is "surfnr bcnr domin domout np p1 … pnp": np is the number of nodes, and in 2D bcnr is the region.
    private void ReadCell(int number)
    {
        text.SkipNumbers(1);
        int region = text.Int32();
        text.SkipNumbers(2);
        int count = text.Int32();
        if (count is not (0 or 3 or 4 or 6))
        {
            throw text.Error($"element {number} has {count} nodes. Only cells with 3, 4 or 6 are supported.");
        }

        draft.Builder.Regions.Add(
            region, draft.ReadCell(text, number, Math.Max(count, 3), midpointsFaceVertices: true));
    }

    // A line is "matnr np p1 … pnp", where matnr is the region. The midpoints are those of the edges 01, 02, 03, 12, 13
    // and 23.
    private void ReadVolumeCell(int number)
    {
        int region = text.Int32(), count = text.Int32();
        draft.Volumes.Add(region, count switch
        {
            4 or 10 => draft.ReadTetrahedron(text, number, count, [4, 6, 7, 5, 9, 8]),
            5 or 13 => throw MeshDraft.VolumeCells(text, "pyramids"),
            6 or 12 or 15 => throw MeshDraft.VolumeCells(text, "prisms"),
            7 or 8 or 20 => throw MeshDraft.VolumeCells(text, "hexahedra"),
            _ => throw text.Error($"element {number} has {count} nodes. A tetrahedron has 4 or 10."),
        });
    }

    // A line is "surfid 0 p1 p2 trignum1 trignum2 surfnr1 surfnr2 ednr …". The curve is surfid, or in 3D ednr.
    private void ReadSegment(int number)
    {
        int curve = text.Int32();
        text.SkipNumbers(1);
        Segment segment = draft.ReadSegment(text, number);
        if (isSpatial && text.Section == "edgesegmentsgi2")
        {
            text.SkipNumbers(4);
            curve = text.Int32();
        }

        draft.Builder.Curves.Add(curve, segment);
    }

    // A line is "p1 p2 trignum1 trignum2 dist1 dist2 descriptor". The descriptor is the curve, counted from 0.
    private void ReadDescribedSegment(int number)
    {
        Segment segment = draft.ReadSegment(text, number);
        text.SkipNumbers(4);
        draft.Builder.Curves.Add(text.Int32() + 1, segment);
    }

    private void ReadNames<T>(GroupTable<T> groups)
    {
        for (int remaining = text.Count("names", 2); remaining > 0; remaining--)
        {
            groups.Name(text.Int32(), text.RestOfLine());
        }
    }
}
