namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Many small arrays, one after another in a large one, so that a sweep streams through them on huge pages.
/// </summary>
internal sealed class Arena<T>(long length)
    where T : unmanaged
{
    private readonly PinnedArray<T> whole = new(length);
    private int used;

    public PinnedArray<T> Take(int count) => whole.Slice(Interlocked.Add(ref used, count) - count, count);
}
