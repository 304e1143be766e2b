namespace KiteVerify.CellMethod;

/// <summary>
/// What the vector's <see cref="BlockLoads{T}"/> keep from the first half of a sweep to the second. Blocks that share a trace slot
/// are never open at once, so they share this memory too, and it stays in cache.
/// </summary>
internal sealed unsafe class LoadCarries<T>
    where T : unmanaged, ILanes<T>
{
    private readonly TraceSlots slots;
    private readonly long[] starts;
    private readonly PinnedArray<T> values;

    public LoadCarries(BlockDomain domain, TraceSlots slots)
    {
        this.slots = slots;
        starts = new long[slots.Count + 1];
        for (int block = 0; block < domain.Layout.BlockCount; block++)
        {
            ref long length = ref starts[slots[block] + 1];
            length = Math.Max(length, BlockLoads<T>.CarryLength(FieldKind.Vector, domain.Layout.Kind(block), domain.Element.Vector.Size));
        }

        for (int slot = 0; slot < slots.Count; slot++)
        {
            starts[slot + 1] += starts[slot];
        }

        values = new(starts[^1]);
    }

    public long Bytes => values.Bytes;

    public T* this[int block] => values.Start + starts[slots[block]];
}
