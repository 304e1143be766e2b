using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// What the vector's <see cref="BatchLoads{T}"/> keep from the first half of a sweep to the second. Batches that share
/// a trace slot are never open at once, so they share this memory too, and it stays in cache.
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

    public Span<T> this[int batch]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.Span[(int)starts[slots[batch]]..(int)starts[slots[batch] + 1]];
    }
}
