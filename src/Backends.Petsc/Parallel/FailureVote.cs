using System.Diagnostics;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>
/// When some MPI ranks fail, this chooses one of them to report the error and end the job. It needs no help from the
/// ranks that have not failed. A failing rank sends a message to all others. It yields to a rank whose message came
/// before, or to a lower rank that failed at the same time.
/// </summary>
internal sealed unsafe class FailureVote(MpiCommunicator communicator)
{
    private const int Tag = 31_999;

    /// <summary>How long a rank listens for the messages of others.</summary>
    private static readonly TimeSpan Hearing = TimeSpan.FromSeconds(0.25);

    /// <summary>Returns whether this rank, which has failed, is the one to report.</summary>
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
                if (rank != communicator.Rank)
                {
                    nint request;
                    PetscErrors.Ignore(
                        Mpi.MPI_Isend(null, 0, communicator.DoubleType, rank, Tag, PetscRuntime.World, &request));
                }
            }

            return !HearsFromBelow(communicator.Rank);
        }
    }

    /// <summary>Aborts all ranks of the job with an exit code.</summary>
    public static void EndJob(int exitCode)
    {
        // The cause has been given. Open MPI 4 would add a banner, or a complaint that it could not deliver one.
        if (PetscLibrary.Has("orte_execute_quiet"))
        {
            *(bool*)PetscLibrary.Variable("orte_execute_quiet") = true;
        }

        PetscErrors.Ignore(Mpi.MPI_Abort(PetscRuntime.World, exitCode));
    }

    /// <summary>
    /// Listens for a while, and returns whether another rank below <paramref name="limit"/> has announced a failure.
    /// </summary>
    private bool HearsFromBelow(int limit)
    {
        // This buffer is larger than the MPI_Status of any implementation.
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
