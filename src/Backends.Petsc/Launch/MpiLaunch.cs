using System.Globalization;
using System.Runtime.InteropServices;

namespace KiteVerify.Backends.Petsc.Launch;

/// <summary>
/// This process's place in a job: as the launcher's variables give it, until MPI is up and knows better.
/// </summary>
/// <param name="Variable">The one that gave the rank.</param>
/// <param name="Ranks">Null if the launcher does not say.</param>
internal sealed partial record MpiLaunch(string Variable, int Rank, int? Ranks)
{
    /// <summary>Set to 1, it makes each process a job of its own.</summary>
    public const string AloneSwitch = "KITE_ALONE";

    // Slurm's come last, as an mpiexec inside an allocation passes them on.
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

    /// <summary>The variables that this process began with.</summary>
    private static readonly Dictionary<string, string> Inherited = Environment.GetEnvironmentVariables()
        .Keys.Cast<string>().ToDictionary(name => name, name => Environment.GetEnvironmentVariable(name) ?? "");

    /// <summary>Null if this process is a job of its own.</summary>
    public static MpiLaunch? Current { get; set; } = Inherited.GetValueOrDefault(AloneSwitch) == "1" || InSlurmShell
        ? null
        : Read(Inherited.GetValueOrDefault);

    /// <summary>Started from the terminal of `srun --pty`, whose other tasks run something else.</summary>
    public static bool InSlurmShell => Inherited.ContainsKey("SLURM_PTY_PORT") && !Console.IsInputRedirected
        && Read(Inherited.GetValueOrDefault) is not { ByMpiexec: true };

    /// <summary>What is certain of the job's size.</summary>
    public int LeastRanks => Math.Max(Ranks ?? RanksHere ?? 1, Rank + 1);

    /// <summary>An mpiexec starts one job. A scheduler's tasks may as well be separate ones.</summary>
    public bool ByMpiexec { get; private init; }

    private int? RanksHere { get; init; }

    public static MpiLaunch? Read(Func<string, string?> variable)
    {
        int? Number(string name) =>
            int.TryParse(variable(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
        var (rank, size) = Array.Find(Launchers, launcher => Number(launcher.Rank) is not null);

        // A batch script is task 0 of no step. Neither it nor a step's only task has anyone to join.
        if (rank is null || (rank == "SLURM_PROCID" && Number(rank) == 0 && Number(size) is null or 1))
        {
            return null;
        }

        int? byMpiexec = Number("OMPI_COMM_WORLD_LOCAL_SIZE") ?? Number("MPI_LOCALNRANKS");
        return new(rank, Number(rank)!.Value, Number(size))
        {
            ByMpiexec = byMpiexec is not null,
            RanksHere = byMpiexec ?? Number("PALS_LOCAL_SIZE"),
        };
    }

    /// <summary>
    /// Takes MPI's rank and size, unless MPI has missed the launcher and each process would do the whole job.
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
    /// Keeps programs that this one starts, such as a Gmsh built with MPI, from posing as this rank.
    /// MPI keeps its own copy.
    /// </summary>
    public static void HideFromChildren() =>
        Array.ForEach(LauncherVariables(), name => Environment.SetEnvironmentVariable(name, null));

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
            Array.ForEach(LauncherVariables(), name => _ = UnsetEnvironment(name));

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
    /// Those through which an MPI would find the job. Without a launcher they are the user's settings.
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
