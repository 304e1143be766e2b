using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>A diagonal block of a nodal mass: one node, with its copies on all corners that meet there.</summary>
/// <param name="Copies">The node on each corner.</param>
/// <param name="Rows">By copy and component: the row of the block, or −1 where a wall removes it.</param>
/// <param name="Unknowns">By row: the unknown, counted from the first of its cell or dual cell.</param>
internal sealed record NodeBlock(List<CornerNode> Copies, int[] Rows, List<int> Unknowns)
{
    /// <summary>With its rows in the order of their numbers of copies, descending. None may be removed.</summary>
    public NodeBlock MostSharedFirst()
    {
        int[] order = [.. Enumerable.Range(0, Unknowns.Count)];
        Array.Sort(Array.ConvertAll(order, row => row - order.Length * Rows.AsSpan().Count(row)), order);
        return new(
            Copies, Array.ConvertAll(Rows, row => Array.IndexOf(order, row)), [.. order.Select(row => Unknowns[row])]);
    }
}
