using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Converts between int and PETSc's index type PetscInt, which has 32 or 64 bits depending on the build. Every such
/// parameter of a binding must name this marshaller. A single value travels as 64 bits, of which a 32-bit build reads
/// and writes the low half.
/// </summary>
[CustomMarshaller(typeof(int), MarshalMode.Default, typeof(PetscInt))]
[CustomMarshaller(typeof(ReadOnlySpan<int>), MarshalMode.ManagedToUnmanagedIn, typeof(Indices))]
internal static unsafe class PetscInt
{
    /// <summary>Whether the loaded build has 64-bit indices.</summary>
    public static bool IsWide { get; set; }

    public static long ConvertToUnmanaged(int value) => value;

    public static int ConvertToManaged(long value) => (int)value;

    /// <summary>Returns a copy of an array of indices that PETSc owns.</summary>
    public static int[] Read(void* values, int count) => IsWide
        ? Array.ConvertAll(new Span<long>(values, count).ToArray(), ConvertToManaged)
        : new Span<int>(values, count).ToArray();

    /// <summary>
    /// Passes an array of indices for PETSc to read. It is pinned as it is for a 32-bit build, and widened into a copy
    /// for a 64-bit one.
    /// </summary>
    public ref struct Indices
    {
        private ReadOnlySpan<int> native;

        public static int BufferSize => 128;

        public void FromManaged(ReadOnlySpan<int> values, Span<long> buffer)
        {
            native = values;
            if (IsWide)
            {
                Span<long> wide = values.Length <= buffer.Length ? buffer : new long[values.Length];
                for (int i = 0; i < values.Length; i++)
                {
                    wide[i] = values[i];
                }

                native = MemoryMarshal.Cast<long, int>(wide);
            }
        }

        public readonly ref int GetPinnableReference() => ref MemoryMarshal.GetReference(native);

        public readonly void* ToUnmanaged() => Unsafe.AsPointer(ref GetPinnableReference());

        public void Free() => native = default;
    }
}
