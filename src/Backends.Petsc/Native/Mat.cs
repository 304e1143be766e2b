using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Bindings to PETSc's matrices and graph partitioners, from petscmat.h. The constants are values of its enumerations.
/// Objects are passed as pointers, and every function returns an error code that is 0 on success.
/// </summary>
internal static unsafe partial class Mat
{
    public const int Symmetric = 1;
    public const int PositiveDefinite = 15;
    public const int FinalAssembly = 0;
    public const int NewMatrix = 0;
    public const int MultiplyOperation = 3;

    private const string Library = PetscLibrary.Name;

    [LibraryImport(Library)]
    public static partial int MatCreate(nint comm, out nint matrix);

    [LibraryImport(Library)]
    public static partial int MatSetSizes(
        nint matrix,
        [MarshalUsing(typeof(PetscInt))] int localRows,
        [MarshalUsing(typeof(PetscInt))] int localColumns,
        [MarshalUsing(typeof(PetscInt))] int rows,
        [MarshalUsing(typeof(PetscInt))] int columns);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int MatSetType(nint matrix, string type);

    [LibraryImport(Library)]
    public static partial int MatSetOption(nint matrix, int option, int value);

    [LibraryImport(Library)]
    public static partial int MatSeqAIJSetPreallocation(
        nint matrix,
        [MarshalUsing(typeof(PetscInt))] int perRow,
        [MarshalUsing(typeof(PetscInt))] ReadOnlySpan<int> byRow);

    [LibraryImport(Library)]
    public static partial int MatMPIAIJSetPreallocation(
        nint matrix,
        [MarshalUsing(typeof(PetscInt))] int ownPerRow,
        [MarshalUsing(typeof(PetscInt))] ReadOnlySpan<int> ownByRow,
        [MarshalUsing(typeof(PetscInt))] int otherPerRow,
        [MarshalUsing(typeof(PetscInt))] ReadOnlySpan<int> otherByRow);

    [LibraryImport(Library)]
    public static partial int MatSetValues(
        nint matrix,
        [MarshalUsing(typeof(PetscInt))] int rowCount,
        [MarshalUsing(typeof(PetscInt))] ReadOnlySpan<int> rows,
        [MarshalUsing(typeof(PetscInt))] int columnCount,
        [MarshalUsing(typeof(PetscInt))] ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        int mode);

    [LibraryImport(Library)]
    public static partial int MatAssemblyBegin(nint matrix, int type);

    [LibraryImport(Library)]
    public static partial int MatAssemblyEnd(nint matrix, int type);

    [LibraryImport(Library)]
    public static partial int MatMult(nint matrix, nint x, nint y);

    [LibraryImport(Library)]
    public static partial int MatMultTranspose(nint matrix, nint x, nint y);

    [LibraryImport(Library)]
    public static partial int MatTranspose(nint matrix, int reuse, out nint transposed);

    [LibraryImport(Library)]
    public static partial int MatPtAP(nint a, nint p, int reuse, double fill, out nint product);

    [LibraryImport(Library)]
    public static partial int MatScale(nint matrix, double factor);

    [LibraryImport(Library)]
    public static partial int MatGetInertia(
        nint factor, [MarshalUsing(typeof(PetscInt))] out int negative, void* zero, void* positive);

    [LibraryImport(Library)]
    public static partial int MatMumpsGetInfog(
        nint factor,
        [MarshalUsing(typeof(PetscInt))] int index,
        [MarshalUsing(typeof(PetscInt))] out int value);

    [LibraryImport(Library)]
    public static partial int MatMumpsSetIcntl(
        nint factor,
        [MarshalUsing(typeof(PetscInt))] int control,
        [MarshalUsing(typeof(PetscInt))] int value);

    [LibraryImport(Library)]
    public static partial int MatCreateShell(
        nint comm,
        [MarshalUsing(typeof(PetscInt))] int localRows,
        [MarshalUsing(typeof(PetscInt))] int localColumns,
        [MarshalUsing(typeof(PetscInt))] int rows,
        [MarshalUsing(typeof(PetscInt))] int columns,
        nint context,
        out nint matrix);

    [LibraryImport(Library)]
    public static partial int MatShellSetOperation(
        nint matrix, int operation, delegate* unmanaged<nint, nint, nint, int> function);

    [LibraryImport(Library)]
    public static partial int MatShellGetContext(nint matrix, out nint context);

    [LibraryImport(Library)]
    public static partial int MatPartitioningCreate(nint comm, out nint partitioning);

    [LibraryImport(Library)]
    public static partial int MatPartitioningSetAdjacency(nint partitioning, nint matrix);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int MatPartitioningSetType(nint partitioning, string type);

    [LibraryImport(Library)]
    public static partial int MatPartitioningSetNParts(
        nint partitioning, [MarshalUsing(typeof(PetscInt))] int parts);

    [LibraryImport(Library)]
    public static partial int MatPartitioningSetFromOptions(nint partitioning);

    [LibraryImport(Library)]
    public static partial int MatPartitioningApply(nint partitioning, out nint owners);
}
