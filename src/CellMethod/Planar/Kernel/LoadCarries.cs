using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The memory in which the loads (sources and losses) of the vector field keep values while a batch of cells is in
/// progress: from the start of its update until the field has been made continuous. <see cref="BatchLoads{T}"/> calls
/// this its carry. Batches that share one of the <see cref="TraceSlots"/> are never in progress at once, so they share
/// this memory too, and it stays in cache.
/// </summary>
internal sealed class LoadCarries<T>
    where T : unmanaged, ILanes<T>
{
    private readonly TraceSlots slots;
    private readonly long[] starts;
    private readonly PinnedArray<T> values;

    public LoadCarries(BatchDomain domain, TraceSlots slots)
    {
        this.slots = slots;
        starts = new long[slots.Count + 1];
        for (int batch = 0; batch < domain.Layout.BatchCount; batch++)
        {
            ref long length = ref starts[slots[batch] + 1];
            length = Math.Max(length,
                BatchLoads<T>.CarryLength(FieldKind.Electric, domain.Layout.Kind(batch), domain.Element.Electric.Size));
        }

        for (int slot = 0; slot < slots.Count; slot++)
        {
            starts[slot + 1] += starts[slot];
        }

        values = new(starts[^1]);
    }

    public long Bytes => values.Bytes;

    /// <summary>The carry of a batch, which is long enough for every batch that uses the same slot.</summary>
    public Span<T> this[int batch]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.Span[(int)starts[slots[batch]]..(int)starts[slots[batch] + 1]];
    }
}
