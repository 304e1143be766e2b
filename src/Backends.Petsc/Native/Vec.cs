using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Bindings to PETSc's vectors, scatters and index sets (IS), from petscvec.h and petscis.h. The constants are values
/// of their enumerations. Objects are passed as pointers, and every function returns an error code that is 0 on
/// success.
/// </summary>
internal static unsafe partial class Vec
{
    public const int InsertValues = 1;
    public const int AddValues = 2;
    public const int CopyValues = 0;
    public const int ScatterForward = 0;

    private const string Library = PetscLibrary.Name;

    [LibraryImport(Library)]
    public static partial int VecCreateMPIWithArray(
        nint comm,
        [MarshalUsing(typeof(PetscInt))] int blockSize,
        [MarshalUsing(typeof(PetscInt))] int local,
        [MarshalUsing(typeof(PetscInt))] int total,
        double* array,
        out nint vector);

    [LibraryImport(Library)]
    public static partial int VecCreateSeqWithArray(
        nint comm,
        [MarshalUsing(typeof(PetscInt))] int blockSize,
        [MarshalUsing(typeof(PetscInt))] int length,
        double* array,
        out nint vector);

    [LibraryImport(Library)]
    public static partial int VecDuplicate(nint vector, out nint duplicate);

    [LibraryImport(Library)]
    public static partial int VecPlaceArray(nint vector, double* array);

    [LibraryImport(Library)]
    public static partial int VecResetArray(nint vector);

    [LibraryImport(Library)]
    public static partial int VecGetLocalSize(
        nint vector, [MarshalUsing(typeof(PetscInt))] out int length);

    [LibraryImport(Library)]
    public static partial int VecGetArray(nint vector, double** array);

    [LibraryImport(Library)]
    public static partial int VecRestoreArray(nint vector, double** array);

    [LibraryImport(Library)]
    public static partial int VecGetArrayRead(nint vector, double** array);

    [LibraryImport(Library)]
    public static partial int VecRestoreArrayRead(nint vector, double** array);

    [LibraryImport(Library)]
    public static partial int VecScatterCreate(nint from, nint fromIndices, nint to, nint toIndices, out nint scatter);

    [LibraryImport(Library)]
    public static partial int VecScatterBegin(nint scatter, nint from, nint to, int insertMode, int direction);

    [LibraryImport(Library)]
    public static partial int VecScatterEnd(nint scatter, nint from, nint to, int insertMode, int direction);

    [LibraryImport(Library)]
    public static partial int ISCreateGeneral(
        nint comm,
        [MarshalUsing(typeof(PetscInt))] int count,
        [MarshalUsing(typeof(PetscInt))] ReadOnlySpan<int> indices,
        int copyMode,
        out nint set);

    [LibraryImport(Library)]
    public static partial int ISAllGather(nint set, out nint whole);

    [LibraryImport(Library)]
    public static partial int ISGetIndices(nint set, void** indices);

    [LibraryImport(Library)]
    public static partial int ISRestoreIndices(nint set, void** indices);
}
