using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Bindings to SLEPc's eigenvalue problem solver (EPS) and its spectral transformation (ST), from slepceps.h and
/// slepcst.h. The constants are values of their enumerations. Objects are passed as pointers, and every function
/// returns an error code that is 0 on success.
/// </summary>
internal static unsafe partial class Eps
{
    public const int Hermitian = 1;
    public const int GeneralizedHermitian = 2;
    public const int NonHermitian = 3;
    public const int LargestReal = 3;
    public const int SmallestReal = 4;
    public const int TargetMagnitude = 7;
    public const int AllInInterval = 10;
    public const int FullReorthogonalization = 1;
    public const int ShellMatrixMode = 2;
    public const int ConvergedByUser = 2;

    private const string Library = PetscLibrary.Name;

    [LibraryImport(Library)]
    public static partial int EPSCreate(nint comm, out nint solver);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int EPSSetType(nint solver, string type);

    [LibraryImport(Library)]
    public static partial int EPSLanczosSetReorthog(nint solver, int kind);

    [LibraryImport(Library)]
    public static partial int EPSSetOperators(nint solver, nint a, nint b);

    [LibraryImport(Library)]
    public static partial int EPSSetProblemType(nint solver, int type);

    [LibraryImport(Library)]
    public static partial int EPSSetDimensions(
        nint solver,
        [MarshalUsing(typeof(PetscInt))] int wanted,
        [MarshalUsing(typeof(PetscInt))] int basis,
        [MarshalUsing(typeof(PetscInt))] int projected);

    [LibraryImport(Library)]
    public static partial int EPSSetTolerances(
        nint solver, double tolerance, [MarshalUsing(typeof(PetscInt))] int iterations);

    [LibraryImport(Library)]
    public static partial int EPSGetTolerances(
        nint solver, out double tolerance, [MarshalUsing(typeof(PetscInt))] out int iterations);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int EPSSetOptionsPrefix(nint solver, string prefix);

    [LibraryImport(Library)]
    public static partial int EPSSetInterval(nint solver, double low, double high);

    [LibraryImport(Library)]
    public static partial int EPSSetTarget(nint solver, double target);

    [LibraryImport(Library)]
    public static partial int EPSSetWhichEigenpairs(nint solver, int which);

    [LibraryImport(Library)]
    public static partial int EPSKrylovSchurSetLocking(nint solver, int locking);

    [LibraryImport(Library)]
    public static partial int EPSSetConvergenceTestFunction(
        nint solver,
        delegate* unmanaged<nint, double, double, double, double*, double*, int> test,
        double* context,
        nint destroy);

    [LibraryImport(Library)]
    public static partial int EPSSetStoppingTestFunction(
        nint solver, delegate* unmanaged<nint, nint, nint, nint, nint, int*, nint, int> test, nint context,
        nint destroy);

    [LibraryImport(Library)]
    public static partial int EPSSetPurify(nint solver, int purify);

    [LibraryImport(Library)]
    public static partial int EPSSetInitialSpace(
        nint solver, [MarshalUsing(typeof(PetscInt))] int count, ReadOnlySpan<nint> vectors);

    [LibraryImport(Library)]
    public static partial int EPSSetDeflationSpace(
        nint solver, [MarshalUsing(typeof(PetscInt))] int count, ReadOnlySpan<nint> vectors);

    [LibraryImport(Library)]
    public static partial int EPSSetFromOptions(nint solver);

    [LibraryImport(Library)]
    public static partial int EPSSolve(nint solver);

    [LibraryImport(Library)]
    public static partial int EPSGetConverged(
        nint solver, [MarshalUsing(typeof(PetscInt))] out int count);

    [LibraryImport(Library)]
    public static partial int EPSGetEigenvalue(
        nint solver, [MarshalUsing(typeof(PetscInt))] int index, out double real, out double imaginary);

    [LibraryImport(Library)]
    public static partial int EPSGetEigenvector(
        nint solver, [MarshalUsing(typeof(PetscInt))] int index, nint real, nint imaginary);

    [LibraryImport(Library)]
    public static partial int EPSGetST(nint solver, out nint transform);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int STSetType(nint transform, string type);

    [LibraryImport(Library)]
    public static partial int STSetMatMode(nint transform, int mode);

    [LibraryImport(Library)]
    public static partial int STGetKSP(nint transform, out nint solver);
}
