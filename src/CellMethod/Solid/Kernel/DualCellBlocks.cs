using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Solves for the unknowns of the electric field u that the corners (quarters of tetrahedra) around one vertex share.
/// Those corners form a dual cell. On the faces between them it only sums their loads (right-hand sides), and on the
/// edges and the vertex it also applies the inverse mass M⁻¹.
/// It works in place in <see cref="CornerTraces{T}"/>, which stores two nodes of an edge as a pair. Both are solved
/// together, two rows at a time.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class DualCellBlocks
{
    /// <summary>
    /// For each pair of nodes: twice its number of rows and twice its number of values, and then for each value its
    /// place among the traces and twice its row. A value that a wall removes points to an extra last row, whose
    /// solution is zero.
    /// </summary>
    private readonly int[] places;
    private readonly double[] inverses;
    private readonly int[] sides;
    private readonly int[] corners;
    private readonly int perCorner;
    private readonly int order;

    /// <summary>The length of the traces that this dual cell needs, for the check of bounds.</summary>
    private readonly int reach;

    /// <summary>Inverts the mass blocks and packs them in the order in which they are read.</summary>
    /// <param name="perCorner">The length of a corner's traces, in doubles.</param>
    /// <param name="sides">The places of the sides that face each other, two by two.</param>
    /// <param name="blocks">The mass block of the first node of each pair.</param>
    /// <param name="partner">Gives the second node of a pair.</param>
    /// <param name="placeOf">Gives the place of a component's pair among the traces.</param>
    public DualCellBlocks(
        int order, int perCorner, int[] sides, IEnumerable<NodeBlock> blocks, NodalMass mass,
        Func<int, int> partner, Func<CornerNode, int> placeOf)
    {
        (this.order, this.sides, reach) =
            (order, order == 0 ? [] : sides, sides.DefaultIfEmpty().Max() + 2 * order * order);
        (this.perCorner, corners) = (perCorner, [.. sides.Select(side => side - side % perCorner).Distinct()]);
        List<int> indices = [];
        List<double> entries = [];

        // With the blocks sorted by size, the processor can predict the lengths of the loops.
        foreach (NodeBlock block in blocks.OrderBy(block => (block.Unknowns.Count, block.Copies.Count)))
        {
            NodeBlock next =
                block with { Copies = block.Copies.ConvertAll(copy => copy with { Node = partner(copy.Node) }) };
            DenseMatrix first = mass.Of(block).InversePositiveDefinite();
            DenseMatrix second = next.Copies[0] == block.Copies[0] ? first : mass.Of(next).InversePositiveDefinite();
            int size = first.Rows;
            Room = Math.Max(Room, 4 * (size + 2));
            indices.AddRange([2 * size, 2 * block.Rows.Length]);
            for (int i = 0; i < block.Rows.Length; i++)
            {
                int place = placeOf(block.Copies[i / 3] with { Component = i % 3 });
                indices.AddRange([place, 2 * (block.Rows[i] < 0 ? size : block.Rows[i])]);
                reach = Math.Max(reach, place + 2);
            }

            for (int i = 0; i < (size + size % 2) * size; i++)
            {
                int row = i / (2 * size) * 2 + i % 2, column = i / 2 % size;
                (row, column) = (Math.Max(row, column), Math.Min(row, column));
                entries.AddRange(row < size ? [first[row, column], second[row, column]] : [0, 0]);
            }
        }

        (places, inverses) = ([.. indices], [.. entries]);
    }

    /// <summary>The number of doubles of scratch that <see cref="Solve"/> needs.</summary>
    public int Room { get; }

    public long Bytes => sizeof(int) * (long)(places.Length + sides.Length) + sizeof(double) * (long)inverses.Length;

    /// <summary>
    /// Replaces the corners' loads by their sum on faces, and by M⁻¹ times their sum on edges and at the vertex.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> traces, Span<double> scratch)
    {
        Bounds.Assert(reach <= traces.Length && scratch.Length >= Room);
        fixed (double* r = traces, sums = scratch, entries = inverses)
        fixed (int* indices = places, facing = sides)
        {
            foreach (int corner in corners)
            {
                Prefetch<double>.Range(r + corner, perCorner);
            }

            Prefetch<int>.Range(indices, places.Length);
            SumFaces(facing, facing + sides.Length, order, r,
                new(entries, entries + inverses.Length, sides.Length / 2 * order * order));
            SolveEdges((uint*)indices, (uint*)indices + places.Length, entries, r, sums, sums + Room / 2);
        }
    }

    /// <summary>
    /// Gives both sides of each face the sum of their p × p pairs in the traces r. The facing side has the two
    /// components, and the two indices of the nodes, swapped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumFaces(int* at, int* end, nint p, double* r, FetchAhead later)
    {
        for (; at < end; at += 2)
        {
            double* own = r + at[0];
            for (double* column = r + at[1], last = column + 2 * p; column < last; column += 2)
            {
                for (double* other = column, rowEnd = own + 2 * p; own < rowEnd; own += 2, other += 2 * p)
                {
                    later.Step();
                    Vector128<double> sum = Vector128.Load(own)
                        + Vector128.Shuffle(Vector128.Load(other), Vector128.Create(1L, 0L));
                    sum.Store(own);
                    Vector128.Shuffle(sum, Vector128.Create(1L, 0L)).Store(other);
                }
            }
        }
    }

    /// <summary>
    /// For each pair of nodes, sums the loads in the traces r by row, multiplies by the inverse blocks m, and writes
    /// the solution back to every copy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SolveEdges(uint* at, uint* end, double* m, double* r, double* sums, double* solution)
    {
        while (at < end)
        {
            nuint size = at[0];
            uint* first = at + 2, last = first + at[1];
            for (nuint row = 0; row <= size; row += 2)
            {
                Vector128<double>.Zero.Store(sums + row);
            }

            for (at = first; at < last; at += 2)
            {
                double* sum = sums + at[1];
                (Vector128.Load(sum) + Vector128.Load(r + at[0])).Store(sum);
            }

            for (nuint row = 0; row < size; row += 4)
            {
                Vector256<double> rows = default;
                for (nuint column = 0; column < size; column += 2, m += 4)
                {
                    rows = Vector256.MultiplyAddEstimate(
                        Vector256.Load(m), Vector256.Create(Vector128.Load(sums + column)), rows);
                }

                rows.Store(solution + row);
            }

            Vector128<double>.Zero.Store(solution + size);
            for (at = first; at < last; at += 2)
            {
                Vector128.Load(solution + at[1]).Store(r + at[0]);
            }
        }
    }
}
