using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The buffer in which the corners (quarters of tetrahedra) around a vertex meet during a pass over the mesh. Each
/// corner writes its loads (right-hand sides) for the unknowns of the electric field u that it shares, and later reads
/// what <see cref="DualCellBlocks"/> has made of them. A batch, which has one cell in each SIMD lane, holds a slot of
/// the buffer in the meantime.
/// A corner's values lie together, in pairs of doubles. First comes a pair of tangential components for each node
/// inside its three sides. Then comes a pair for each component of each two nodes along its edges, and of its vertex.
/// The corners of other MPI ranks (ghosts) follow the slots.
/// </summary>
internal sealed unsafe class CornerTraces<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly BatchLayout layout;
    private readonly DualCellPlan plan;
    private readonly NodalSpace space;
    private readonly Dictionary<int, int> ghosts = [];
    private readonly PinnedArray<Offset<T>> functions;
    private readonly PinnedArray<uint> lanes = new(T.Count);
    private readonly PinnedArray<double> values;
    private readonly PlaceHalo? halo;

    /// <summary>Lays out the buffer and plans its exchange between ranks. Every MPI rank must call this.</summary>
    public CornerTraces(BatchDomain domain, DualCellPlan plan, NodalDofs dofs)
    {
        (layout, this.plan, space) = (domain.Layout, plan, dofs.Space);
        int p = space.Line.Count - 1;
        PerSide = p * p;
        EdgeNodes = [0, .. Enumerable.Range(0, 3 * p).Where(i => i % p % 2 == 0)
            .Select(i => (i % p + 1) * space.Stride(i / p))];
        PerCorner = 3 * PerSide + 3 * EdgeNodes.Length;
        functions = Offset<T>.Table([.. from node in EdgeNodes
                            from component in Enumerable.Range(0, 3)
                            from either in new[] { node, Partner(node) }
                            select space.Function(0, component, either)], 3 * space.NodeCount);
        halo = domain.Communicator.Size > 1 ? Connect(domain, dofs) : null;
        values = new(2 * PerCorner * (4L * T.Count * plan.SlotCount + ghosts.Count));
        for (int lane = 0; lane < T.Count; lane++)
        {
            lanes.Span[LanePairs.IndexOf(lane, T.Count)] = (uint)(8 * PerCorner * lane);
        }
    }

    /// <summary>The first node of each pair at the vertex and on the edges.</summary>
    public int[] EdgeNodes { get; }

    /// <summary>The number of pairs on one side of a corner.</summary>
    public int PerSide { get; }

    /// <summary>The number of pairs of one corner.</summary>
    public int PerCorner { get; }

    public long Bytes => values.Bytes;

    public Span<double> Doubles => values.Span;

    /// <summary>The offsets of the lanes' cells in a slot, as <see cref="LanePairs{T}"/> takes them.</summary>
    public uint* Lanes => lanes.Start;

    /// <summary>Points to the first pair of a corner of the cell in lane 0 of a slot.</summary>
    public double* this[int slot, int corner]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Bounds.Assert((uint)slot < plan.SlotCount && (uint)corner < 4);
            return values.Start + (4L * T.Count * slot + corner) * 2 * PerCorner;
        }
    }

    /// <summary>
    /// Returns the other node of a pair: the next along the edge, or the node itself if there is none.
    /// </summary>
    public int Partner(int node)
    {
        int axis = node < space.Stride(1) ? 0 : node < space.Stride(2) ? 1 : 2;
        return node == 0 || space.Index(node, axis) + 1 == space.Line.Count ? node : node + space.Stride(axis);
    }

    /// <summary>Returns the index in <see cref="Doubles"/> of the first pair of a corner's side.</summary>
    public int OfSide(int corner, int side) => Place(corner, side * PerSide);

    /// <summary>
    /// Returns the index in <see cref="Doubles"/> of the pair for one component of one of the <see cref="EdgeNodes"/>.
    /// </summary>
    public int OfEdge(CornerNode at) => Place(at.Corner, EdgePair(at.Node) + at.Component);

    /// <summary>Copies a batch's loads on edges and vertices to a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Put(ReadOnlySpan<T> load, int slot)
    {
        Bounds.Assert(load.Length == space.Size);
        uint* lanes = Lanes;
        fixed (T* first = load)
        {
            for (int corner = 0; corner < 4; corner++)
            {
                T* r = first + corner * 3 * space.NodeCount;
                double* pair = this[slot, corner] + 6 * PerSide;
                for (Offset<T>* at = functions.Start, end = at + functions.Length; at < end; at += 2, pair += 2)
                {
                    LanePairs<T>.Write(pair, lanes, at[0].In(r), at[1].In(r));
                }
            }
        }
    }

    /// <summary>
    /// Adds to u on edges and vertices the step times the solution that has replaced their loads in the slot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSolution(int slot, double step, Span<T> u)
    {
        Bounds.Assert(u.Length == space.Size);
        T scale = T.Broadcast(step);
        uint* lanes = Lanes;
        fixed (T* first = u)
        {
            for (int corner = 0; corner < 4; corner++)
            {
                T* e = first + corner * 3 * space.NodeCount;
                double* pair = this[slot, corner] + 6 * PerSide;
                for (Offset<T>* at = functions.Start, end = at + functions.Length; at < end; at += 2, pair += 2)
                {
                    ref T a = ref at[0].In(e), b = ref at[1].In(e);
                    LanePairs<T>.Read(pair, lanes, out T ofA, out T ofB);

                    // A node without a partner is both a and b, so both are read before either is written.
                    T sum = T.MultiplyAdd(scale, ofA, a);
                    b = T.MultiplyAdd(scale, ofB, b);
                    a = sum;
                }
            }
        }
    }

    /// <summary>
    /// Sends the loads at the ranks' borders to each other. Every rank at a node then solves it from the same numbers,
    /// so one exchange in each pass is enough.
    /// </summary>
    public void Exchange() => halo?.Exchange(Doubles);

    public void Dispose() => halo?.Dispose();

    private int EdgePair(int node) => 3 * PerSide + 3 * Array.IndexOf(EdgeNodes, node);

    private int Place(int corner, int pair)
    {
        var (batch, lane) = layout.Find(corner / 4);
        int position = layout.Holds(corner / 4) ? 4 * (plan.SlotOf(batch) * T.Count + lane) + corner % 4
            : 4 * plan.SlotCount * T.Count
                + (ghosts.TryGetValue(corner, out int ghost) ? ghost : ghosts[corner] = ghosts.Count);
        return checked(2 * (position * PerCorner + pair));
    }

    /// <summary>Plans the exchange for the dual cells (the corners around a vertex) that several ranks share.</summary>
    private PlaceHalo Connect(BatchDomain domain, NodalDofs dofs)
    {
        int Owner(int corner) => domain.Discretization.Partition.Owner(corner / 4);
        int[] cut =
            [.. Enumerable.Range(0, dofs.Count).Where(block => dofs.Corners(block).DistinctBy(Owner).Count() > 1)];
        IEnumerable<Run[]> edges =
            from block in cut
            from node in dofs.NodeBlocks(block, EdgeNodes)
            select node.Copies.Select(copy => new Run(copy.Corner, EdgePair(copy.Node), 3)).ToArray();
        IEnumerable<Run[]> sides =
            from face in cut.SelectMany(dofs.Faces)
            select Array.ConvertAll(face, side => new Run(side.Corner, side.Side * PerSide, PerSide));
        return PlaceHalo.Of(
            domain.Communicator, edges.Concat(sides), run => Owner(run.Corner), run => 2 * run.Count, run =>
                Enumerable.Range(0, 2 * run.Count).Select(i => Place(run.Corner, run.First + i / 2) + i % 2));
    }

    /// <summary>Some consecutive pairs of one corner.</summary>
    private readonly record struct Run(int Corner, int First, int Count);
}
