using System.Runtime.CompilerServices;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Applies the inverse mass of the magnetic field f on the nodes that two, three or all four corners (quarters) of a
/// tetrahedron share, for <see cref="SolidSweeper{T, TOrder}"/>. It works on a batch, which has one cell in each SIMD
/// lane.
/// Each such node has a 4 × 4 block. Every corner stores its own copy of the unknowns that it touches, so the four have
/// (2, 2, 1, 1), (3, 2, 2, 2) or (3, 3, 3, 3) copies. That pattern is the same in every lane.
/// </summary>
internal sealed unsafe class CellBlocks<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of entries in the upper triangle of a block, which is stored by rows.</summary>
    private const int Entries = 10;

    /// <summary>The length of a block's table of places, with room for three copies of each unknown.</summary>
    private const int Places = 12;

    private readonly BatchDomain domain;
    private readonly NodalSpace space;
    private readonly NodeBlock[] blocks;
    private readonly PinnedArray<Offset<T>> places;

    public CellBlocks(BatchDomain domain, NodalDofs dofs)
    {
        (this.domain, space) = (domain, dofs.Space);
        blocks = [.. dofs.NodeBlocks(0, space.SharedNodes).Select(block => block.MostSharedFirst())
            .OrderBy(block => block.Copies.Count)];
        int[] table = new int[Places * blocks.Length];
        for (int i = 0; i < 4 * blocks.Length; i++)
        {
            var (copies, rows, _) = blocks[i / 4];
            int[] functions = [.. from entry in rows.Index()
                                  where entry.Item == i % 4
                                  let copy = copies[entry.Index / 3]
                                  select space.Function(copy.Corner, entry.Index % 3, copy.Node)];
            functions.CopyTo(table.AsSpan(3 * i, 3));
        }

        places = Offset<T>.Table(table, space.Size);
        Inverses = new(domain.Layout, Entries * blocks.Length);
    }

    public BatchField<T> Inverses { get; }

    /// <summary>Computes and stores the inverse blocks of all batches.</summary>
    public void Build(NodalMass mass) => domain.Team.ForEach(batch =>
    {
        ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
        for (int i = 0; i < blocks.Length * cells.Length; i++)
        {
            var (block, lane) = Math.DivRem(i, cells.Length);
            double[] m = mass.Of(blocks[block], cells[lane]).InversePositiveDefinite().Values;
            LaneMath<T>.WriteLane(
                [m[0], m[1], m[2], m[3], m[5], m[6], m[7], m[10], m[11], m[15]],
                Inverses[batch][(Entries * block)..], lane);
        }
    });

    /// <summary>
    /// Adds step × M⁻¹ load to the values of f on those nodes. The load (right-hand side) is given corner by corner.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSolution(int batch, ReadOnlySpan<T> load, double step, Span<T> values)
    {
        Bounds.Assert(load.Length == space.Size && values.Length == load.Length);
        T scale = T.Broadcast(step);
        int p = space.Line.Count - 1;
        fixed (T* r = load, f = values, first = Inverses[batch])
        {
            Offset<T>* at = places.Start;
            T* m = first;
            for (int face = 0; face < 6 * p * p; face++, at += Places, m += Entries)
            {
                Solve(at, m, r, scale, f, 2, 2, 1);
            }

            for (int edge = 0; edge < 4 * p; edge++, at += Places, m += Entries)
            {
                Solve(at, m, r, scale, f, 3, 2, 2);
            }

            Solve(at, m, r, scale, f, 3, 3, 3);
        }
    }

    /// <summary>
    /// Updates one node: it sums each unknown's load r over its copies, multiplies by the inverse block m, and adds the
    /// result to all copies in f. The numbers of copies (<c>first</c>, <c>second</c>, and <c>rest</c> for the last two
    /// unknowns) are constants once this is inlined.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Solve(Offset<T>* at, T* m, T* r, T scale, T* f, int first, int second, int rest)
    {
        T a = Sum(r, at, first), b = Sum(r, at + 3, second), c = Sum(r, at + 6, rest), d = Sum(r, at + 9, rest);
        Add(f, at, first, scale, Row(m[0], m[1], m[2], m[3], a, b, c, d));
        Add(f, at + 3, second, scale, Row(m[1], m[4], m[5], m[6], a, b, c, d));
        Add(f, at + 6, rest, scale, Row(m[2], m[5], m[7], m[8], a, b, c, d));
        Add(f, at + 9, rest, scale, Row(m[3], m[6], m[8], m[9], a, b, c, d));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T w, T x, T y, T z, T a, T b, T c, T d) =>
        T.MultiplyAdd(z, d, T.MultiplyAdd(y, c, T.MultiplyAdd(x, b, w * a)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum(T* r, Offset<T>* at, int copies) =>
        copies == 1 ? at[0].In(r) : copies == 2 ? at[0].In(r) + at[1].In(r) : at[0].In(r) + at[1].In(r) + at[2].In(r);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(T* f, Offset<T>* at, int copies, T scale, T change)
    {
        T value = at[0].In(f) = T.MultiplyAdd(scale, change, at[0].In(f));
        if (copies > 1)
        {
            at[1].In(f) = value;
        }

        if (copies > 2)
        {
            at[2].In(f) = value;
        }
    }
}
