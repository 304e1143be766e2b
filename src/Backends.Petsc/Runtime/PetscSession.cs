namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>
/// One backend's access to PETSc. A process has a single instance of PETSc and a single options database, so backends
/// take turns, and each sets its own options and MPI ranks for its turn.
/// </summary>
/// <param name="Group">The MPI communicator of the backend's ranks, or null if it uses all.</param>
internal sealed record PetscSession(IReadOnlyList<string> Options, nint? Group = null)
{
    /// <summary>
    /// Does some work while holding <see cref="PetscRuntime.Gate"/>, with this backend's options and ranks in force.
    /// </summary>
    public T Run<T>(Func<T> work)
    {
        lock (PetscRuntime.Gate)
        {
            PetscOptions.Use(Options);
            nint? before = PetscRuntime.Group;
            PetscRuntime.Group = Group;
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
