namespace KiteVerify.Problems.Meshing.Building;

/// <summary>A bounding box whose sides are parallel to the axes.</summary>
internal readonly record struct Box(Point Min, Point Max)
{
    public static Box Around(Point point, double margin = 0) =>
        new(point - new Point(margin, margin, margin), point + new Point(margin, margin, margin));

    public Box Join(in Box other) => new(
        new(
            double.MinNative(Min.X, other.Min.X),
            double.MinNative(Min.Y, other.Min.Y),
            double.MinNative(Min.Z, other.Min.Z)),
        new(
            double.MaxNative(Max.X, other.Max.X),
            double.MaxNative(Max.Y, other.Max.Y),
            double.MaxNative(Max.Z, other.Max.Z)));

    public bool Meets(in Box other) =>
        Min.X <= other.Max.X && other.Min.X <= Max.X
        && Min.Y <= other.Max.Y && other.Min.Y <= Max.Y
        && Min.Z <= other.Max.Z && other.Min.Z <= Max.Z;
}

/// <summary>
/// A bounding volume hierarchy: a binary tree that finds which of many boxes meet a given one. Each node splits its
/// boxes at the median along its longest axis, so a search takes logarithmic time however the sizes are graded.
/// </summary>
internal sealed class BoxTree
{
    // The indices of the boxes, ordered so that each node covers a consecutive range.
    private readonly int[] items;

    // The bounding box of each node, in preorder. A node over n items is followed by the 2⌊n/2⌋ − 1 nodes of its first
    // half, and then by those of its second half.
    private readonly Box[] nodes;

    public BoxTree(Box[] boxes)
    {
        items = [.. Enumerable.Range(0, boxes.Length)];
        nodes = new Box[2 * boxes.Length - 1];
        Build(boxes, new double[boxes.Length], 0, 0, boxes.Length);
    }

    /// <summary>
    /// Replaces the contents of <paramref name="found"/> by the indices of the boxes that meet the query.
    /// </summary>
    public void Find(in Box query, List<int> found)
    {
        found.Clear();
        Find(query, found, 0, 0, items.Length);
    }

    private void Find(in Box query, List<int> found, int node, int first, int count)
    {
        while (nodes[node].Meets(query))
        {
            if (count == 1)
            {
                found.Add(items[first]);
                return;
            }

            int half = count / 2;
            Find(query, found, node + 1, first, half);
            node += 2 * half;
            first += half;
            count -= half;
        }
    }

    private void Build(Box[] boxes, double[] keys, int node, int first, int count)
    {
        Box all = boxes[items[first]];
        foreach (int item in items.AsSpan(first, count))
        {
            all = all.Join(boxes[item]);
        }

        nodes[node] = all;
        if (count == 1)
        {
            return;
        }

        Point size = all.Max - all.Min;
        int axis = size.Z > Math.Max(size.X, size.Y) ? 2 : size.X > size.Y ? 0 : 1;
        for (int slot = first; slot < first + count; slot++)
        {
            Box box = boxes[items[slot]];
            keys[slot] = box.Min[axis] + box.Max[axis];
        }

        Array.Sort(keys, items, first, count);
        int half = count / 2;
        Build(boxes, keys, node + 1, first, half);
        Build(boxes, keys, node + 2 * half, first + half, count - half);
    }
}
