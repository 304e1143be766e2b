using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// An index into an array of SIMD vectors, for the index tables of kernels. It is kept in bytes, because the
/// processor's addressing modes cannot scale an index by the size of a vector.
/// </summary>
internal readonly unsafe struct Offset<T>(int index)
    where T : unmanaged
{
    private readonly uint bytes = checked((uint)(index * sizeof(T)));

    public int Index => (int)bytes / sizeof(T);

    /// <summary>Converts indices to offsets, and asserts that they all lie in an array of the given length.</summary>
    public static PinnedArray<Offset<T>> Table(int[] indices, int length)
    {
        Bounds.Assert(!indices.AsSpan().ContainsAnyExceptInRange(0, length - 1));
        return new(Array.ConvertAll(indices, index => new Offset<T>(index)));
    }

    /// <summary>Returns a reference to the element at this offset in the array that begins at <c>start</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T In(T* start) => ref *(T*)((byte*)start + bytes);
}
