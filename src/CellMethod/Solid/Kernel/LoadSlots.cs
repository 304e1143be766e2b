using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The loads of u on the batches that are begun and not finished. The nodes of other ranks that this one shares have
/// places in further slots. Every rank at a node solves it from the same numbers, so one exchange a sweep is enough.
/// </summary>
internal sealed class LoadSlots<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly BatchLayout layout;
    private readonly DualCellPlan plan;
    private readonly NodalSpace space;
    private readonly Dictionary<CornerNode, int> ghosts = [];
    private readonly PinnedArray<T> values;
    private readonly PinnedArray<T>?[] carries;
    private readonly PlaceHalo? halo;

    /// <summary>Collective.</summary>
    public LoadSlots(BatchDomain domain, DualCellPlan plan, NodalDofs dofs)
    {
        (layout, this.plan, space) = (domain.Layout, plan, dofs.Space);
        halo = domain.Communicator.Size > 1 ? Connect(domain, dofs) : null;
        int perSlot = 4 * space.NodeCount * T.Count;
        values = new((plan.Slots + (ghosts.Count + perSlot - 1L) / perSlot) * space.Size);
        carries = new PinnedArray<T>?[plan.Slots];
        for (int batch = 0; batch < layout.BatchCount; batch++)
        {
            ref PinnedArray<T>? carry = ref carries[plan.SlotOf(batch)];
            int length = BatchLoads<T>.CarryLength(FieldKind.Electric, layout.Kind(batch), space.Size);
            carry = length > (carry?.Length ?? 0) ? new(length) : carry;
        }
    }

    public long Bytes => values.Bytes + carries.Sum(carry => carry?.Bytes ?? 0);

    public Span<double> Doubles => values.Doubles;

    public Span<T> this[int slot] => values.Span.Slice(slot * space.Size, space.Size);

    /// <summary>What the <see cref="BatchLoads{T}"/> of the slot's batch keep until it is finished.</summary>
    public Span<T> Carry(int slot) => carries[slot]!.Span;

    /// <summary>Of a component, in <see cref="Doubles"/>.</summary>
    public int Place(CornerNode at)
    {
        if (layout.Holds(at.Corner / 4))
        {
            var (batch, lane) = layout.Find(at.Corner / 4);
            return Place(plan.SlotOf(batch), space.Function(at.Corner % 4, at.Component, at.Node), lane);
        }

        var (row, ghostLane) = Math.DivRem(ghosts[at with { Component = -1 }], T.Count);
        var (corner, node) = Math.DivRem(row, space.NodeCount);
        return Place(plan.Slots, space.Function(corner, at.Component, node), ghostLane);
    }

    public void Exchange() => halo?.Exchange(Doubles);

    public void Dispose() => halo?.Dispose();

    private int Place(int slot, int function, int lane) => checked((slot * space.Size + function) * T.Count + lane);

    private PlaceHalo Connect(BatchDomain domain, NodalDofs dofs)
    {
        CellPartition partition = domain.Discretization.Partition;
        bool IsCut(IEnumerable<int> corners) => corners.Select(corner => partition.Owner(corner / 4)).Distinct().Count() > 1;
        IEnumerable<int> Places(CornerNode node)
        {
            if (!layout.Holds(node.Corner / 4))
            {
                ghosts[node] = ghosts.Count;
            }

            return [Place(node with { Component = 0 }), Place(node with { Component = 1 }), Place(node with { Component = 2 })];
        }

        IEnumerable<CornerNode[]> groups =
            from block in Enumerable.Range(0, dofs.Count)
            where IsCut(dofs.Corners(block))
            from node in dofs.NodeBlocks(block, space.SharedNodes)
            select node.Copies.ToArray();
        return PlaceHalo.Of(domain.Communicator, groups, node => partition.Owner(node.Corner / 4), 3, Places);
    }
}
