using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>The same number of values for every cell of a layout: by block, then value, then lane.</summary>
internal sealed unsafe class BlockField<T>(BlockLayout layout, int size)
    where T : unmanaged, ILanes<T>
{
    private readonly PinnedArray<T> values = new((long)layout.BlockCount * size);

    public int Size => size;

    public long Bytes => values.Bytes;

    public Span<double> Doubles => values.Doubles;

    public T* this[int block] { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => values.Start + (long)block * size; }

    public void Read(int cell, Span<double> target)
    {
        var (block, lane) = layout.Find(cell);
        LaneMath<T>.ReadLane(this[block], lane, target[..size]);
    }

    public void Write(int cell, ReadOnlySpan<double> source)
    {
        var (block, lane) = layout.Find(cell);
        LaneMath<T>.WriteLane(source[..size], this[block], lane);
    }
}
