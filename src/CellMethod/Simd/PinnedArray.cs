using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.Algebra.Kernel;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// An array that is zero at first, starts on a cache line and is never moved by the garbage collector. The
/// time-stepping kernels keep fields and tables in such arrays, so that they can hold pointers to them. A pointer is
/// valid while the object is reachable.
/// </summary>
internal sealed unsafe class PinnedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly double[] storage;

    public PinnedArray(long length)
    {
        long doubles = (length * sizeof(T) + CacheLine) / sizeof(double) + 1;
        if (doubles > Array.MaxLength)
        {
            throw new InputException(
                "A field needs more than the 16 GiB that one rank can hold of it. "
                + "Use more ranks, a coarser mesh or a lower order.");
        }

        Length = (int)length;
        storage = GC.AllocateUninitializedArray<double>((int)doubles, pinned: true);
        Start = (T*)(((nint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & -CacheLine);
        HugePages.Request((nint)Start, Bytes);
        Array.Clear(storage);
    }

    public PinnedArray(ReadOnlySpan<T> values)
        : this(values.Length) => values.CopyTo(Span);

    private PinnedArray(double[] storage, Span<T> part)
    {
        this.storage = storage;
        Start = (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(part));
        Length = part.Length;
    }

    public T* Start { get; }

    public int Length { get; }

    public long Bytes => (long)Length * sizeof(T);

    public Span<T> Span { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Start, Length); }

    /// <summary>The same memory, seen as single doubles.</summary>
    public Span<double> Doubles => MemoryMarshal.Cast<T, double>(Span);

    /// <summary>
    /// Starts to fetch the <c>count</c> elements behind this array, which in an <see cref="Arena{T}"/> are the next to
    /// be used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchNext(int count) => Prefetch<T>.Vectors(Start + Length, count);

    /// <summary>Returns a part of this array that shares its memory.</summary>
    public PinnedArray<T> Slice(int first, int count) => new(storage, Span.Slice(first, count));
}
