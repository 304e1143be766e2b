using System.Runtime.InteropServices;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Bindings to the few functions of mpi.h that the PETSc backend calls itself. Each returns an error code that is 0 on
/// success. An MPI handle is a pointer in Open MPI and an int in MPICH. Either travels in one register, so <c>nint</c>
/// serves both.
/// </summary>
internal static unsafe partial class Mpi
{
    private const string Library = PetscLibrary.Name;

    [LibraryImport(Library)]
    public static partial int MPI_Comm_rank(nint comm, out int rank);

    [LibraryImport(Library)]
    public static partial int MPI_Comm_size(nint comm, out int size);

    [LibraryImport(Library)]
    public static partial int MPI_Comm_split(nint comm, int colour, int key, ref nint part);

    [LibraryImport(Library)]
    public static partial int MPI_Allreduce(
        double* sent, double* received, int count, nint type, nint operation, nint comm);

    [LibraryImport(Library)]
    public static partial int MPI_Gather(
        double* sent, int count, nint type,
        double* received, int countEach, nint receivedType, int root, nint comm);

    [LibraryImport(Library)]
    public static partial int MPI_Gatherv(
        double* sent, int count, nint type, double* received, int* counts, int* starts, nint receivedType,
        int root, nint comm);

    [LibraryImport(Library)]
    public static partial int MPI_Isend(double* sent, int count, nint type, int to, int tag, nint comm, nint* request);

    [LibraryImport(Library)]
    public static partial int MPI_Iprobe(int from, int tag, nint comm, out int waiting, long* status);

    [LibraryImport(Library)]
    public static partial int MPI_Abort(nint comm, int code);
}
