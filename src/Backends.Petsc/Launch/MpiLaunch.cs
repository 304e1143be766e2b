using System.Globalization;
using System.Runtime.InteropServices;

namespace KiteVerify.Backends.Petsc.Launch;

/// <summary>
/// This process's place in an MPI job. It is first read from the environment variables that a launcher (mpiexec, or
/// Slurm's srun) sets, so the program knows it without loading MPI. Once MPI has started, <see cref="Confirm"/>
/// replaces it with what MPI says.
/// </summary>
/// <param name="Variable">The name of the environment variable that gave the rank.</param>
/// <param name="Rank">The number of this process in the job, counted from 0.</param>
/// <param name="Ranks">The number of processes in the job, or null if the launcher does not say.</param>
internal sealed partial record MpiLaunch(string Variable, int Rank, int? Ranks)
{
    /// <summary>The environment variable that, when set to 1, makes each process a job of its own.</summary>
    public const string AloneSwitch = "KITE_ALONE";

    /// <summary>
    /// The variables in which each known launcher gives the rank and the job's size. The first match counts. Slurm's
    /// come last, because an mpiexec inside a Slurm allocation passes them on.
    /// </summary>
    private static readonly (string Rank, string Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("PMI_ID", "PMI_SIZE"),
        ("PALS_RANKID", "PMI_SIZE"),
        ("ALPS_APP_PE", "PMI_SIZE"),
        ("PMIX_RANK", "SLURM_STEP_NUM_TASKS"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    /// <summary>The environment variables that this process began with.</summary>
    private static readonly Dictionary<string, string> Inherited = Environment.GetEnvironmentVariables()
        .Keys.Cast<string>().ToDictionary(name => name, name => Environment.GetEnvironmentVariable(name) ?? "");

    /// <summary>The place of this process, or null if it is a job of its own.</summary>
    public static MpiLaunch? Current { get; set; } = Inherited.GetValueOrDefault(AloneSwitch) == "1" || InSlurmShell
        ? null
        : Read(Inherited.GetValueOrDefault);

    /// <summary>
    /// Whether this process was started from the terminal of <c>srun --pty</c>, whose other tasks run something else.
    /// </summary>
    public static bool InSlurmShell => Inherited.ContainsKey("SLURM_PTY_PORT") && !Console.IsInputRedirected
        && Read(Inherited.GetValueOrDefault) is not { ByMpiexec: true };

    /// <summary>The number of ranks that the job is certain to have.</summary>
    public int LeastRanks => Math.Max(Ranks ?? RanksHere ?? 1, Rank + 1);

    /// <summary>
    /// Whether the launcher is an mpiexec, whose processes always form one job. A scheduler's tasks may as well be
    /// separate jobs.
    /// </summary>
    public bool ByMpiexec { get; private init; }

    /// <summary>The number of ranks on this machine, or null if the launcher does not say.</summary>
    private int? RanksHere { get; init; }

    /// <summary>Returns the place that a launcher's variables give, or null if there is no job to join.</summary>
    /// <param name="variable">Returns the value of an environment variable, or null if it is not set.</param>
    public static MpiLaunch? Read(Func<string, string?> variable)
    {
        int? Number(string name) =>
            int.TryParse(variable(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
        var (rankName, sizeName) = Array.Find(Launchers, launcher => Number(launcher.Rank) is not null);

        // Slurm calls a batch script task 0, although it belongs to no job step. Neither that script nor the only task
        // of a step has other ranks to join.
        if (rankName is null || (rankName == "SLURM_PROCID" && Number(rankName) == 0 && Number(sizeName) is null or 1))
        {
            return null;
        }

        int? mpiexecRanksHere = Number("OMPI_COMM_WORLD_LOCAL_SIZE") ?? Number("MPI_LOCALNRANKS");
        return new(rankName, Number(rankName)!.Value, Number(sizeName))
        {
            ByMpiexec = mpiexecRanksHere is not null,
            RanksHere = mpiexecRanksHere ?? Number("PALS_LOCAL_SIZE"),
        };
    }

    /// <summary>
    /// Updates <see cref="Current"/> with the rank and size that MPI reports. It throws if MPI sees one rank where the
    /// launcher started several, because each process would then do the whole job.
    /// </summary>
    public static void Confirm(int rank, int ranks, string mpiName)
    {
        if (ranks == 1 && Current is { LeastRanks: > 1 } launch)
        {
            throw new InputException(
                $"The launcher started {(launch.Ranks is null ? "at least " : "")}{launch.LeastRanks} ranks "
                + $"({launch.Variable} is set), but {mpiName} sees 1. "
                + "Use the mpiexec of PETSc's MPI, or srun with its plugin, such as --mpi=pmix. "
                + $"If each process is a job of its own, set {AloneSwitch}=1.");
        }

        if (ranks > 1)
        {
            Current = (Current ?? new("", rank, ranks)) with { Rank = rank, Ranks = ranks };
        }
    }

    /// <summary>
    /// Removes the launcher's variables from .NET's environment, so that programs that this one starts, such as a Gmsh
    /// built with MPI, do not pose as this rank. MPI still finds them in the C library's environment.
    /// </summary>
    public static void HideFromChildren()
    {
        foreach (string name in LauncherVariables())
        {
            Environment.SetEnvironmentVariable(name, null);
        }
    }

    /// <summary>
    /// Sets defaults in the C library's environment, which .NET's own setter does not reach. The user's settings win,
    /// except where they would make MUMPS hang.
    /// </summary>
    public static void PrepareLibraries()
    {
        // Ranks and the backend's threads are the parallelism. Scotch's threads would need a thread-safe MPI, too.
        SetDefault("SCOTCH_PTHREAD_NUMBER", "1");

        // A BLAS would otherwise follow OMP_NUM_THREADS, and its threads crawl on blocks as small as these.
        SetDefault("OPENBLAS_NUM_THREADS", "1");
        SetDefault("BLIS_NUM_THREADS", "1");
        SetDefault("MKL_NUM_THREADS", "1");

        foreach (var (name, value) in OpenMpThreads.Settings(Environment.GetEnvironmentVariable))
        {
            _ = SetEnvironment(name, value, overwrite: 1);
        }

        if (Current is null)
        {
            foreach (string name in LauncherVariables())
            {
                _ = UnsetEnvironment(name);
            }

            // Otherwise Open MPI starts a daemon, and looks for ssh to do it.
            SetDefault("OMPI_MCA_ess_singleton_isolated", "1");
        }

        if (Current is null || Current.RanksHere == Current.LeastRanks)
        {
            // On one machine shared memory is all that is needed. Containers forbid its single-copy mechanism.
            SetDefault("OMPI_MCA_pml", "ob1");
            SetDefault("OMPI_MCA_btl", "self,vader");
            SetDefault("OMPI_MCA_btl_vader_single_copy_mechanism", "none");
        }
    }

    /// <summary>
    /// Returns the names of the variables through which an MPI would find the job. Without a launcher it returns none,
    /// because any such variables are then the user's own settings.
    /// </summary>
    private static string[] LauncherVariables() => Launchers.Any(launcher => Inherited.ContainsKey(launcher.Rank))
        ? [.. Inherited.Keys.Where(name => name.Split('_')[0] switch
        {
            "OMPI" => Inherited.ContainsKey("OMPI_COMM_WORLD_RANK"),
            var prefix => prefix is "PMI" or "PMIX" or "PALS" or "SLURM",
        })]
        : [];

    private static void SetDefault(string name, string value) => _ = SetEnvironment(name, value, overwrite: 0);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "unsetenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int UnsetEnvironment(string name);
}
