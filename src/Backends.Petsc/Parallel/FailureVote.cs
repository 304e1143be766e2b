using System.Diagnostics;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>
/// Chooses one of the ranks that fail to report it and end the job, without any help from those that do not.
/// A failing rank tells all others. It yields to a rank that told it before, or to a lower one that
/// failed at the same time.
/// </summary>
internal sealed unsafe class FailureVote(MpiCommunicator communicator)
{
    private const int Tag = 31_999;
    private static readonly TimeSpan Hearing = TimeSpan.FromSeconds(0.25);

    public bool ShouldReport()
    {
        lock (PetscRuntime.Gate)
        {
            if (HearsFromBelow(communicator.Size))
            {
                return false;
            }

            for (int rank = 0; rank < communicator.Size; rank++)
            {
                nint request;
                PetscErrors.Ignore(
                    rank == communicator.Rank
                        ? 0
                        : Mpi.MPI_Isend(null, 0, communicator.DoubleType, rank, Tag, PetscRuntime.World, &request));
            }

            return !HearsFromBelow(communicator.Rank);
        }
    }

    public static void EndJob(int exitCode)
    {
        // The cause has been given. Open MPI 4 would add a banner, or a complaint that it could not deliver one.
        if (PetscLibrary.Has("orte_execute_quiet"))
        {
            *(bool*)PetscLibrary.Variable("orte_execute_quiet") = true;
        }

        PetscErrors.Ignore(Mpi.MPI_Abort(PetscRuntime.World, exitCode));
    }

    private bool HearsFromBelow(int limit)
    {
        // Larger than the MPI_Status of any implementation.
        long* status = stackalloc long[8];
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < Hearing; Thread.Sleep(5))
        {
            for (int rank = 0; rank < limit; rank++)
            {
                if (rank != communicator.Rank
                    && Mpi.MPI_Iprobe(rank, Tag, PetscRuntime.World, out int waiting, status) == 0 && waiting != 0)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
