using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Reads the sections $Entities, $Nodes and $Elements of Gmsh's MSH format in versions 4.0 and 4.1, for
/// <c>GmshReader</c>. An entity is a point, curve, surface or volume of the geometry. Nodes and elements come in
/// blocks, one for each entity, and an element belongs to the physical (user-defined) groups of its entity.
/// </summary>
internal sealed class Gmsh4Sections(GmshStream stream, MeshDraft draft, GmshElements elements)
{
    private readonly MeshScanner text = stream.Text;
    private readonly bool isVersion40 = stream.Version == GmshVersion.V40;
    private readonly Dictionary<(int Dimension, int Tag), (int Entity, int[] Groups)> entities = [];

    public void ReadEntities(bool partitioned)
    {
        stream.StartData();
        if (partitioned)
        {
            stream.Size();
            for (int ghost = 2 * stream.Count("ghost entities", 2); ghost > 0; ghost--)
            {
                stream.Int();
            }
        }

        int[] counts =
            [stream.Count("points"), stream.Count("curves"), stream.Count("surfaces"), stream.Count("volumes")];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (int entity = 0; entity < counts[dimension]; entity++)
            {
                ReadEntity(dimension, partitioned);
            }
        }
    }

    public void ReadNodes() => ReadBlocks("nodes", 4, (dimension, _, parametric, count) =>
    {
        long[] tags = new long[isVersion40 ? 0 : count];
        for (int node = 0; node < tags.Length; node++)
        {
            tags[node] = stream.Tag();
        }

        for (int node = 0; node < count; node++)
        {
            long tag = isVersion40 ? stream.Tag() : tags[node];
            draft.AddNode(text, tag, stream.Real(), stream.Real(), stream.Real());
            stream.SkipReals(parametric == 0 ? 0 : dimension);
        }
    });

    public void ReadElements() => ReadBlocks("elements", 2, (_, tag, typeNumber, count) =>
    {
        var type = GmshElementType.Of(typeNumber, text);
        var (entity, groups) = entities.GetValueOrDefault((type.Dimension, tag), (tag, []));
        for (int element = 0; element < count; element++)
        {
            elements.Read(stream.Tag(), type, entity, groups);
        }
    });

    private void ReadEntity(int dimension, bool partitioned)
    {
        int tag = stream.Int();
        var (parentDimension, parent) = partitioned ? (stream.Int(), stream.Int()) : (dimension, tag);
        if (partitioned)
        {
            stream.Ints("partitions");
        }

        Point min = new(stream.Real(), stream.Real(), stream.Real());
        Point max = dimension == 0 && !isVersion40 ? min : new(stream.Real(), stream.Real(), stream.Real());
        if (dimension == 1 && !partitioned)
        {
            draft.Lattice.Curves.Add(new(tag, min, max));
        }

        int[] groups = stream.Ints("physical groups");
        if (dimension > 0)
        {
            stream.Ints("bounding entities");
        }

        // A curve between two partitions carries the groups of its surface, which are not groups of curves.
        entities[(dimension, tag)] = parentDimension == dimension ? (parent, groups) : (0, []);
        if (dimension >= 2 && !partitioned)
        {
            elements.Declare(dimension, tag, groups);
        }
    }

    /// <summary>
    /// Reads the header of each block, and calls <c>readBlock</c> with its dimension, entity, third number and count.
    /// The third number is the type of the elements, or says whether nodes have parametric coordinates.
    /// </summary>
    private void ReadBlocks(string items, int numbersEach, Action<int, int, int, int> readBlock)
    {
        stream.StartData();
        int blocks = stream.Count("blocks", 4), announced = stream.Count(items, numbersEach), found = 0;
        if (!isVersion40)
        {
            // The smallest and the largest tag.
            stream.Size();
            stream.Size();
        }

        for (int block = 0; block < blocks; block++)
        {
            int first = stream.Int(), second = stream.Int(), third = stream.Int(),
                count = stream.Count(items, numbersEach);
            readBlock(isVersion40 ? second : first, isVersion40 ? first : second, third, count);
            found += count;
        }

        if (found != announced)
        {
            throw text.Error(
                $"{text.Section} gives a count of {announced} {items} but holds {found}. Export the mesh again.");
        }
    }
}
