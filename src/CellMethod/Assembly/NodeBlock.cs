using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// One small diagonal block of a mass matrix on tetrahedra. There the nodes are also the quadrature points, so the mass
/// couples only the unknowns at one node. A node that lies between several corners (the quarters of the tetrahedra, one
/// at each vertex) has a copy on each of them. <see cref="NodalMass"/> computes the entries.
/// </summary>
/// <param name="Copies">The node as each of those corners numbers it.</param>
/// <param name="Rows">
/// Entry 3 × copy + component is that component's row in the block, or −1 where a wall removes it.
/// </param>
/// <param name="Unknowns">
/// The unknown of each row, counted from the first one of its cell or dual cell (the corners around a vertex).
/// </param>
internal sealed record NodeBlock(List<CornerNode> Copies, int[] Rows, List<int> Unknowns)
{
    /// <summary>
    /// Returns the same block with its rows sorted by their numbers of copies, descending. The block must have no
    /// component that a wall removes.
    /// </summary>
    public NodeBlock MostSharedFirst()
    {
        int[] order = [.. Enumerable.Range(0, Unknowns.Count)];
        int[] sortKeys = Array.ConvertAll(order, row => row - order.Length * Rows.AsSpan().Count(row));
        Array.Sort(sortKeys, order);
        return new(
            Copies, Array.ConvertAll(Rows, row => Array.IndexOf(order, row)), [.. order.Select(row => Unknowns[row])]);
    }
}
