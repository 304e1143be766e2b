using System.Runtime.InteropServices;
using System.Runtime.InteropServices.Marshalling;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Bindings to PETSc's linear solvers (KSP) and preconditioners (PC), from petscksp.h and petscpc.h. PETSc treats a
/// direct factorization as a preconditioner. Objects are passed as pointers, and every function returns an error code
/// that is 0 on success.
/// </summary>
internal static unsafe partial class Ksp
{
    /// <summary>The value of PCFailedReason for a factorization that ran out of memory.</summary>
    public const int FactorOutOfMemory = 3;

    private const string Library = PetscLibrary.Name;

    [LibraryImport(Library)]
    public static partial int KSPCreate(nint comm, out nint solver);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int KSPSetOptionsPrefix(nint solver, string prefix);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int KSPSetType(nint solver, string type);

    [LibraryImport(Library)]
    public static partial int KSPSetOperators(nint solver, nint matrix, nint preconditioningMatrix);

    [LibraryImport(Library)]
    public static partial int KSPSetTolerances(
        nint solver,
        double relative,
        double absolute,
        double divergence,
        [MarshalUsing(typeof(PetscInt))] int iterations);

    [LibraryImport(Library)]
    public static partial int KSPSetFromOptions(nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSetUp(nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSolve(nint solver, nint rightSide, nint solution);

    [LibraryImport(Library)]
    public static partial int KSPGetConvergedReason(nint solver, out int reason);

    [LibraryImport(Library)]
    public static partial int KSPGetPC(nint solver, out nint preconditioner);

    [LibraryImport(Library)]
    public static partial int KSPView(nint solver, nint viewer);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCSetType(nint preconditioner, string type);

    [LibraryImport(Library)]
    public static partial int PCGetFailedReason(nint preconditioner, out int reason);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCFactorSetMatSolverType(nint preconditioner, string package);

    [LibraryImport(Library)]
    public static partial int PCFactorSetUpMatSolverType(nint preconditioner);

    [LibraryImport(Library)]
    public static partial int PCFactorGetMatrix(nint preconditioner, out nint factor);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCShellSetName(nint preconditioner, string name);

    [LibraryImport(Library)]
    public static partial int PCShellSetContext(nint preconditioner, nint context);

    [LibraryImport(Library)]
    public static partial int PCShellGetContext(nint preconditioner, out nint context);

    [LibraryImport(Library)]
    public static partial int PCShellSetApply(nint preconditioner, delegate* unmanaged<nint, nint, nint, int> apply);

    [LibraryImport(Library)]
    public static partial int PCShellSetView(nint preconditioner, delegate* unmanaged<nint, nint, int> view);
}
