namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>One backend's turns with PETSc, of which a process has a single instance and options database.</summary>
/// <param name="Group">The communicator of its ranks, if they are not all.</param>
internal sealed record PetscSession(IReadOnlyList<string> Options, nint? Group = null)
{
    /// <summary>Does the work behind the gate and under this backend's options.</summary>
    public T Run<T>(Func<T> work)
    {
        lock (PetscRuntime.Gate)
        {
            PetscOptions.Use(Options);
            (nint? before, PetscRuntime.Group) = (PetscRuntime.Group, Group);
            try
            {
                return work();
            }
            finally
            {
                PetscRuntime.Group = before;
            }
        }
    }
}
