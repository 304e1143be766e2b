namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A pool that hands out many small arrays, one after another, from a single large one. A pass over the mesh then
/// streams through them on huge memory pages. The loads and the matched layer of time stepping keep their data here.
/// </summary>
/// <param name="length">The total length of all arrays that will be taken.</param>
internal sealed class Arena<T>(long length)
    where T : unmanaged
{
    private readonly PinnedArray<T> whole = new(length);
    private int used;

    /// <summary>
    /// Returns the next <c>count</c> elements, which are zero. Several threads may call this at once.
    /// </summary>
    public PinnedArray<T> Take(int count) => whole.Slice(Interlocked.Add(ref used, count) - count, count);
}
