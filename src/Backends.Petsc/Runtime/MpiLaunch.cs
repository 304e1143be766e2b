using System.Globalization;
using System.Runtime.InteropServices;

namespace KiteVerify.Backends.Petsc;

/// <summary>What the launcher (mpiexec or srun) says about this process, before any library is loaded.</summary>
internal sealed partial record MpiLaunch(int Rank, int Ranks)
{
    /// <summary>Null if no launcher started this process.</summary>
    public static MpiLaunch? Current { get; } = Read("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ?? Read("PMI_RANK", "PMI_SIZE")
        ?? Read("PMIX_RANK", "SLURM_STEP_NUM_TASKS");

    private bool OnOneMachine { get; } = Number("OMPI_COMM_WORLD_LOCAL_SIZE") == Ranks;

    /// <summary>
    /// Keeps programs that this one starts, such as a Gmsh built with MPI, from posing as this rank. MPI keeps its own copy.
    /// </summary>
    public static void HideFromChildren()
    {
        foreach (string name in Environment.GetEnvironmentVariables().Keys)
        {
            if (name.Split('_') is ["OMPI", "MCA", ..] or ["PMIX" or "PMI", ..])
            {
                Environment.SetEnvironmentVariable(name, null);
            }
        }
    }

    /// <summary>Sets defaults in the C library's environment, which .NET's own setter does not reach. The user's settings win.</summary>
    public static void PrepareLibraries()
    {
        // Ranks and the backend's threads are the parallelism. Scotch's threads would need a thread-safe MPI, too.
        SetDefault("SCOTCH_PTHREAD_NUMBER", "1");
        SetDefault("OPENBLAS_NUM_THREADS", "1");
        SetDefault("OMP_THREAD_LIMIT", "1");
        if (Current is null)
        {
            // Otherwise Open MPI starts a daemon, and looks for ssh to do it.
            SetDefault("OMPI_MCA_ess_singleton_isolated", "1");
        }

        if (Current is null || Current.OnOneMachine)
        {
            // On one machine shared memory is all that is needed. Containers forbid its single-copy mechanism.
            SetDefault("OMPI_MCA_pml", "ob1");
            SetDefault("OMPI_MCA_btl", "self,vader");
            SetDefault("OMPI_MCA_btl_vader_single_copy_mechanism", "none");
        }
    }

    private static MpiLaunch? Read(string rankName, string sizeName) =>
        (Number(rankName), Number(sizeName)) is (int rank, int size) ? new(rank, size) : null;

    private static int? Number(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text
            && int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static void SetDefault(string name, string value) => _ = SetEnvironment(name, value, overwrite: 0);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
