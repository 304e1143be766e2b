using KiteVerify.Backends.Petsc.Native;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>
/// A PETSc vector without storage of its own. It borrows the caller's pinned memory for one operation at a time, so
/// that nothing is copied between .NET and PETSc.
/// </summary>
internal sealed unsafe class SpanVector(PetscHandle handle, int length) : IDisposable
{
    public nint Handle => handle;

    public int Length => length;

    /// <summary>
    /// Creates a vector that is spread over MPI ranks, of which this one holds the given range. Every MPI rank must
    /// call this.
    /// </summary>
    public static SpanVector Spread(IndexRange range, nint? ranks = null)
    {
        int code = Vec.VecCreateMPIWithArray(
            ranks ?? PetscRuntime.Scope, 1, range.Count, range.Total, null, out nint vector);
        return new(new(code, vector), range.Count);
    }

    /// <summary>Creates a vector that lives on this rank alone.</summary>
    public static SpanVector Local(int length) =>
        new(new(Vec.VecCreateSeqWithArray(PetscRuntime.Self, 1, length, null, out nint vector), vector), length);

    /// <summary>
    /// Calls operation(handle, source, target), with x as the storage of the source and y as that of the target. It
    /// allocates nothing.
    /// </summary>
    public static void Apply(
        delegate*<nint, nint, nint, int> operation, PetscHandle handle,
        SpanVector source, ReadOnlySpan<double> x, SpanVector target, Span<double> y)
    {
        lock (PetscRuntime.Gate)
        {
            fixed (double* from = x[..source.Length], to = y[..target.Length])
            {
                Check(Vec.VecPlaceArray(source.Handle, from));
                Check(Vec.VecPlaceArray(target.Handle, to));
                Check(operation(handle, source.Handle, target.Handle));
                Check(Vec.VecResetArray(source.Handle));
                Check(Vec.VecResetArray(target.Handle));
            }
        }
    }

    /// <summary>
    /// Returns a PETSc vector of the same layout that owns a copy of the values. Every MPI rank must call this.
    /// </summary>
    public PetscHandle Copy(ReadOnlySpan<double> values)
    {
        var copy = new PetscHandle(Vec.VecDuplicate(handle, out nint vector), vector);
        double* array;
        Check(Vec.VecGetArray(copy, &array));
        values.CopyTo(new(array, length));
        Check(Vec.VecRestoreArray(copy, &array));
        return copy;
    }

    public void Dispose() => handle.Dispose();
}
