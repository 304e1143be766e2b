using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// The storage of a field during time stepping: the same number of values for every cell of a layout. A batch is a
/// group of cells with one cell in each lane of the SIMD vector type T. The values are ordered by batch, then by their
/// index in the cell, then by lane.
/// </summary>
/// <param name="size">The number of values in each cell.</param>
internal sealed class BatchField<T>(BatchLayout layout, int size)
    where T : unmanaged, ILanes<T>
{
    public PinnedArray<T> Values { get; } = new((long)layout.BatchCount * size);

    public int Size => size;

    public long Bytes => Values.Bytes;

    public Span<double> Doubles => Values.Doubles;

    /// <summary>The values of one batch.</summary>
    public Span<T> this[int batch]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Values.Span.Slice(batch * size, size);
    }

    /// <summary>Copies the values of one cell, which this MPI rank must own, into <c>target</c>.</summary>
    public void Read(int cell, Span<double> target)
    {
        var (batch, lane) = layout.Find(cell);
        LaneMath<T>.ReadLane(this[batch], lane, target[..size]);
    }

    /// <summary>Sets the values of one cell, which this MPI rank must own.</summary>
    public void Write(int cell, ReadOnlySpan<double> source)
    {
        var (batch, lane) = layout.Find(cell);
        LaneMath<T>.WriteLane(source[..size], this[batch], lane);
    }
}
