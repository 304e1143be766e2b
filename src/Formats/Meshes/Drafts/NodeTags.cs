namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Nodes by their tags in the file: a table for tags below <paramref name="denseLimit"/>, a dictionary for the rest.
/// </summary>
internal sealed class NodeTags(int denseLimit)
{
    private readonly Dictionary<long, int> sparse = [];

    // One more than the node, so that 0 means none.
    private int[] dense = [];

    /// <summary>−1 for an unknown tag.</summary>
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
