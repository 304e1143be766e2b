using System.Runtime.ExceptionServices;
using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Backends.Petsc.Native;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>
/// The single instance of PETSc and MPI in a process. It starts once, serves any thread that holds the lock
/// <see cref="Gate"/>, and ends with the process.
/// </summary>
internal static unsafe class PetscRuntime
{
    /// <summary>The value of MPI_THREAD_SERIALIZED: any thread may call MPI, but only one at a time.</summary>
    private const int ThreadsSerialized = 2;

    private static PetscBuild? build;
    private static ExceptionDispatchInfo? failedStart;

    /// <summary>The lock that is held during every call to PETSc, since concurrent calls crash it.</summary>
    public static Lock Gate { get; } = new();

    public static bool IsRunning { get; private set; }

    /// <summary>The MPI communicator of all ranks of the job.</summary>
    public static nint World { get; private set; }

    /// <summary>The MPI communicator of this rank alone.</summary>
    public static nint Self { get; private set; }

    /// <summary>
    /// The communicator of the current session, if its matrices and solvers live on only some ranks. It is set while
    /// <see cref="Gate"/> is held.
    /// </summary>
    public static nint? Group { get; set; }

    /// <summary>The communicator of the ranks that a new object is spread over.</summary>
    public static nint Scope => Group ?? World;

    public static nint SumOperation { get; private set; }

    public static nint MaxOperation { get; private set; }

    /// <summary>
    /// Starts PETSc unless it has started. Every MPI rank must call this. A second attempt would abort the process, so
    /// a failure is remembered and thrown again.
    /// </summary>
    public static PetscBuild Start(IReadOnlyList<string> options)
    {
        lock (Gate)
        {
            failedStart?.Throw();
            try
            {
                build ??= Initialize(options);
                return build;
            }
            catch (Exception failure)
            {
                failedStart = ExceptionDispatchInfo.Capture(failure);
                throw;
            }
        }
    }

    /// <summary>Sends the output of options such as -eps_view to the error stream.</summary>
    public static void PrintToErrorStream() =>
        *(nint*)PetscLibrary.Variable("PETSC_STDOUT") = *(nint*)PetscLibrary.Variable("PETSC_STDERR");

    /// <summary>
    /// Gives PETSc up after a failure on one rank of several. Handles then no longer destroy their objects, since the
    /// other ranks would never join those calls.
    /// </summary>
    public static void Abandon() => IsRunning = false;

    /// <summary>
    /// Shuts PETSc and MPI down. Every MPI rank must call this. MPI takes a process that ends without it for a failed
    /// one.
    /// </summary>
    public static void Finish()
    {
        lock (Gate)
        {
            if (IsRunning)
            {
                IsRunning = false;
                Check(Sys.SlepcFinalize());
            }
        }
    }

    private static PetscBuild Initialize(IReadOnlyList<string> options)
    {
        PetscBuild loaded = PetscLibrary.Load();
        if (loaded.IsOpenMpi && MpiLaunch.Current is { Variable: "SLURM_PROCID" })
        {
            // Under an srun without an MPI plugin, Open MPI would abort as it starts.
            MpiLaunch.Confirm(rank: 0, ranks: 1, loaded.MpiName);
        }

        *(int*)PetscLibrary.Variable("PETSC_MPI_THREAD_REQUIRED") = ThreadsSerialized;
        Install();
        PetscOptions.Initialize(options);

        // Open MPI's handles are the addresses of its variables, and those of MPICH are constants of its ABI.
        (World, Self, SumOperation, MaxOperation) = loaded.IsOpenMpi
            ? (Address("ompi_mpi_comm_world"), Address("ompi_mpi_comm_self"), Address("ompi_mpi_op_sum"),
                Address("ompi_mpi_op_max"))
            : (0x44000000, 0x44000001, 0x58000003, 0x58000001);
        Check(Mpi.MPI_Comm_size(World, out int ranks));
        Check(Mpi.MPI_Comm_rank(World, out int rank));
        MpiLaunch.Confirm(rank, ranks, loaded.MpiName);
        IsRunning = true;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => FinishAtExit(ranks);
        return loaded with { Packages = Array.FindAll(PetscBuild.UsefulPackages, HasPackage) };
    }

    /// <summary>
    /// Shuts PETSc down as the process exits, if that is safe. A rank that has failed must not wait here for the
    /// others, and no process may wait for a solve that is still running.
    /// </summary>
    private static void FinishAtExit(int ranks)
    {
        if (IsRunning && (ranks == 1 || Environment.ExitCode == 0) && Gate.TryEnter())
        {
            IsRunning = false;
            Ignore(Sys.SlepcFinalize());
            Gate.Exit();
        }
    }

    private static nint Address(string name) => (nint)PetscLibrary.Variable(name);

    private static bool HasPackage(string name)
    {
        int has = 0;
        Check(Sys.PetscHasExternalPackage(name, &has));

        // Debian's 64-bit PETSc is linked to a 32-bit Scotch, which misreads every graph.
        return has != 0 && (name != "ptscotch" || !PetscLibrary.Has(nameof(Sys.SCOTCH_numSizeof))
            || Sys.SCOTCH_numSizeof() == (PetscInt.IsWide ? 8 : 4));
    }
}
