using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// What the corners of one dual cell share: the sums on its faces, and the inverse mass of u on its edges and vertex.
/// Two nodes of an edge are solved together, as the pairs of <see cref="CornerTraces{T}"/>, two rows at a time.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class DualCellBlocks
{
    // By pair of nodes: twice its rows and its values, then a place and twice the row for each value.
    // What a wall removes has a last row of zeros.
    private readonly int[] places;
    private readonly double[] inverses;
    private readonly int[] sides;
    private readonly int[] corners;
    private readonly int perCorner;
    private readonly int order;
    private readonly int reach;

    /// <param name="perCorner">The length of a corner's traces.</param>
    /// <param name="sides">The places of the sides that face each other, two by two.</param>
    /// <param name="blocks">Those of the pairs' first nodes.</param>
    /// <param name="partner">The second node of a pair.</param>
    /// <param name="placeOf">Where a component's pair lies among the traces.</param>
    public DualCellBlocks(
        int order, int perCorner, int[] sides, IEnumerable<NodeBlock> blocks, NodalMass mass,
        Func<int, int> partner, Func<CornerNode, int> placeOf)
    {
        (this.order, this.sides, reach) =
            (order, order == 0 ? [] : sides, sides.DefaultIfEmpty().Max() + 2 * order * order);
        (this.perCorner, corners) = (perCorner, [.. sides.Select(side => side - side % perCorner).Distinct()]);
        List<int> indices = [];
        List<double> entries = [];

        // Sorted, the loops' lengths can be predicted.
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

    /// <summary>The scratch that <see cref="Solve"/> needs.</summary>
    public int Room { get; }

    public long Bytes => sizeof(int) * (long)(places.Length + sides.Length) + sizeof(double) * (long)inverses.Length;

    /// <summary>Replaces the corners' loads by their sum on faces, and elsewhere by M⁻¹ of it.</summary>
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

    // The facing side has the two components, and the two indices of the nodes, swapped.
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
