using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>An index into vectors, kept in bytes, since an address cannot scale it by their size.</summary>
internal readonly unsafe struct Offset<T>(int index)
    where T : unmanaged
{
    private readonly uint bytes = checked((uint)(index * sizeof(T)));

    public int Index => (int)bytes / sizeof(T);

    /// <summary>Asserts that all lie in an array of this length.</summary>
    public static PinnedArray<Offset<T>> Table(int[] indices, int length)
    {
        Bounds.Assert(!indices.AsSpan().ContainsAnyExceptInRange(0, length - 1));
        return new(Array.ConvertAll(indices, index => new Offset<T>(index)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T In(T* start) => ref *(T*)((byte*)start + bytes);
}
