namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Maps the tags (the numbers that a mesh file gives its nodes, in any order and with gaps) to node indices from 0.
/// Tags below <c>denseLimit</c> go into an array, which is fast, and the rest into a dictionary.
/// </summary>
internal sealed class NodeTags(int denseLimit)
{
    private readonly Dictionary<long, int> sparse = [];

    // An entry is the node's index plus 1, so that 0 means no node.
    private int[] dense = [];

    /// <summary>Returns the index of the node with a tag, or −1 if the tag is unknown.</summary>
    public int this[long tag] => tag >= 0 && tag < dense.Length ? dense[tag] - 1 : sparse.GetValueOrDefault(tag, -1);

    public void Add(long tag, int node)
    {
        if (tag < 0 || tag >= denseLimit)
        {
            sparse.Add(tag, node);
            return;
        }

        if (tag >= dense.Length)
        {
            Array.Resize(ref dense, (int)Math.Min(2 * tag + 2, denseLimit));
        }

        dense[tag] = node + 1;
    }
}
