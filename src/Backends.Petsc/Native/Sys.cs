using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Bindings to the start-up, options, errors and objects of PETSc and SLEPc, from petscsys.h and slepcsys.h as of
/// version 3.18. Objects are passed as pointers, and PETSc's functions return an error code that is 0 on success.
/// </summary>
internal static unsafe partial class Sys
{
    // These are values of PetscDataType.
    public const int Double = 1;
    public const int Complex = 2;
    public const int Int = 16;

    // These are PETSC_DEFAULT and PETSC_DECIDE, which leave an argument's value to PETSc.
    public const int Default = -2;
    public const int Decide = -1;

    private const string Library = PetscLibrary.Name;

    [LibraryImport(Library)]
    public static partial int SlepcInitialize(int* count, nint** arguments, nint file, nint help);

    [LibraryImport(Library)]
    public static partial int SlepcFinalize();

    [LibraryImport(Library)]
    public static partial int PetscDataTypeToMPIDataType(int type, nint* mpiType);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscHasExternalPackage(string name, int* has);

    /// <summary>Returns the size in bytes of the Scotch partitioner's integers. It is declared in scotch.h.</summary>
    [LibraryImport(Library)]
    public static partial int SCOTCH_numSizeof();

    [LibraryImport(Library)]
    public static partial int PetscPushErrorHandler(
        delegate* unmanaged<nint, int, nint, nint, int, int, nint, nint, int> handler, nint context);

    [LibraryImport(Library)]
    public static partial int PetscErrorMessage(int code, nint* text, nint* specific);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsInsertString(nint options, string text);

    [LibraryImport(Library)]
    public static partial int PetscOptionsClear(nint options);

    [LibraryImport(Library)]
    public static partial int PetscOptionsInsert(nint options, int* count, nint** arguments, nint file);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsGetString(
        nint options, nint prefix, string name, byte* value, nuint length, int* found);

    [LibraryImport(Library)]
    public static partial int PetscOptionsLeftGet(
        nint options, [MarshalUsing(typeof(PetscInt))] out int count, nint** names, nint** values);

    [LibraryImport(Library)]
    public static partial int PetscOptionsLeftRestore(
        nint options, [MarshalUsing(typeof(PetscInt))] ref int count, nint** names, nint** values);

    [LibraryImport(Library)]
    public static partial int PetscObjectDestroy(nint* handle);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscObjectTypeCompare(nint handle, string type, int* same);
}
