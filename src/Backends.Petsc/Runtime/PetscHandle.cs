using KiteVerify.Backends.Petsc.Native;

namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>
/// Owns one PETSc object, and converts to its pointer. All MPI ranks must destroy an object together, and PETSc is not
/// thread-safe, so there is no finalizer: a handle that is not disposed lives as long as the process.
/// </summary>
internal sealed class PetscHandle : IDisposable
{
    private nint pointer;

    /// <summary>
    /// Takes the return code and the object that a PETSc constructor gave, and throws if the code is an error.
    /// </summary>
    public PetscHandle(int code, nint pointer)
    {
        PetscErrors.Check(code);
        this.pointer = pointer;
    }

    public static implicit operator nint(PetscHandle handle)
    {
        ObjectDisposedException.ThrowIf(handle.pointer == 0 || !PetscRuntime.IsRunning, handle);
        return handle.pointer;
    }

    public unsafe void Dispose()
    {
        lock (PetscRuntime.Gate)
        {
            nint destroyed = pointer;
            pointer = 0;
            if (destroyed != 0 && PetscRuntime.IsRunning)
            {
                // A failure to free must not hide the error that may be unwinding the stack.
                PetscErrors.Ignore(Sys.PetscObjectDestroy(&destroyed));
            }
        }
    }
}
