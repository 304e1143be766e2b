using System.Diagnostics;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Parallel;
using KiteVerify.Backends.Petsc.Runtime;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// The frame around every command. A job is one invocation of kite, made of one process or of several MPI processes
/// (ranks). This class starts the backend, lets only the first rank print, turns an exception into a message and an
/// exit code, and ends all ranks when one fails.
/// </summary>
internal static class Job
{
    /// <summary>
    /// How long a failing rank waits for another to report and end the job, before it does so itself.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6);

    private static string[] petscOptions = [];

    // With --json, stdout must hold the JSON object and nothing else.
    private static bool keepOutputClean;
    private static bool petscStarted;

    // On a rank that does not print, this is the real stderr, which is kept for reporting a failure.
    private static TextWriter? silencedErrors;

    /// <summary>Whether this process was started by a launcher such as mpiexec or srun.</summary>
    public static bool Launched => MpiLaunch.Current is not null;

    /// <summary>Whether this process is rank 0 or runs alone, and so is the one that prints.</summary>
    public static bool IsRoot => (MpiLaunch.Current?.Rank ?? 0) == 0;

    /// <summary>The number of ranks in the job. Before MPI has started, it may be only a lower bound.</summary>
    public static int Ranks => MpiLaunch.Current?.LeastRanks ?? 1;

    /// <summary>
    /// Runs the program on the arguments before "--", and returns the exit code. The arguments after "--" are options
    /// for PETSc.
    /// </summary>
    public static int Run(string[] args, Func<string[], int> program)
    {
        int separator = Array.IndexOf(args, "--");
        int end = separator >= 0 ? separator : args.Length;
        petscOptions = args[Math.Min(end + 1, args.Length)..];
        keepOutputClean = Array.IndexOf(args, "--json", 0, end) >= 0;
        try
        {
            JoinJob(args[..end]);
            if (keepOutputClean && IsRoot && Console.IsOutputRedirected)
            {
                // JSON is UTF-8, whatever the code page or the locale.
                Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });
            }

            int exitCode = program(args[..end]);
            FinishPetsc();
            return exitCode;
        }
        catch (Exception failure) when (LeaveCollectiveCalls())
        {
            return Fail(failure);
        }
    }

    /// <summary>
    /// Starts the backend of the given name. Without a name it starts PETSc if the job has several ranks or PETSc
    /// options, and otherwise the managed backend. Every MPI rank must call this.
    /// </summary>
    public static Backend StartBackend(string? name, int? threads)
    {
        switch (name ?? (Ranks > 1 || petscOptions.Length > 0 ? "petsc" : "managed"))
        {
            case "petsc":
                RankAgreement.Require(StartPetsc());
                return new PetscBackend(petscOptions, threads);
            case "managed" when Ranks > 1:
                throw new InputException(
                    $"The managed backend runs in one process, and this job has {Ranks}. "
                    + "Leave out mpiexec, or use --backend petsc. "
                    + $"If each process is a job of its own, set {MpiLaunch.AloneSwitch}=1.");
            case "managed" when petscOptions.Length > 0:
                throw new InputException(
                    "Options after -- are for PETSc, and the backend is managed. "
                    + "Leave them out, or use --backend petsc.");
            case "managed":
                return new ManagedBackend(threads ?? Environment.ProcessorCount);
            default:
                throw new InputException($"There is no backend '{name}'. Choose managed or petsc.");
        }
    }

    /// <summary>
    /// Starts PETSc with the job's options, or throws <see cref="InputException"/> with what to install.
    /// </summary>
    public static PetscBuild StartPetsc()
    {
        PetscBuild build = PetscRuntime.Start(petscOptions);
        petscStarted = true;
        if (keepOutputClean)
        {
            PetscRuntime.PrintToErrorStream();
        }

        return build;
    }

    /// <summary>
    /// Returns, on the first rank, the most resident memory in bytes that each rank has had. Every MPI rank must call
    /// this.
    /// </summary>
    public static double[] PeakBytesByRank(Backend backend)
    {
        using var process = Process.GetCurrentProcess();
        return backend.Communicator.GatherToRoot([process.PeakWorkingSet64]);
    }

    /// <summary>
    /// Finds this process's place in an MPI job, starts MPI if other ranks may exist, and silences all ranks but the
    /// first.
    /// </summary>
    private static void JoinJob(string[] args)
    {
        MemoryLimit.LocalRanks = MpiLaunch.InSlurmShell
            ? 1
            : MemoryLimit.CountLocalRanks(Environment.GetEnvironmentVariable);
        MpiLaunch.HideFromChildren();
        if (MpiLaunch.Current is not { } launch)
        {
            return;
        }

        // mpiexec gives each rank a terminal, to which .NET would write escapes.
        Environment.SetEnvironmentVariable("TERM", "dumb");
        if (!launch.ByMpiexec && AsksForManaged(args))
        {
            if (Ranks > 1)
            {
                Console.Error.WriteLine($"note: task {launch.Rank} runs alone, as the backend is managed.");
            }

            MpiLaunch.Current = null;
            return;
        }

        try
        {
            // PETSc, and MPI with it, starts at once: only MPI may know the job's size, and the ranks must agree on
            // who reports a failure. The command "doctor" starts PETSc itself, once it knows that this is safe.
            bool mayHaveOtherRanks = launch.Ranks != 1 || Ranks > 1;
            if (mayHaveOtherRanks && args is not ["doctor", ..])
            {
                StartPetsc();
            }
        }
        catch (InputException)
        {
            // The exception is thrown again if a command needs PETSc.
        }

        if (!IsRoot)
        {
            silencedErrors = Console.Error;
            Console.SetOut(TextWriter.Null);
            Console.SetError(TextWriter.Null);
        }
    }

    private static bool AsksForManaged(string[] args) =>
        args.Zip(args.Skip(1)).Contains(("--backend", "managed"))
        || args.Any(word => word is "--backend=managed" or "--backend:managed");

    /// <summary>Warns of PETSc options that were not used, and shuts PETSc down if it was started.</summary>
    private static void FinishPetsc()
    {
        if (petscOptions.Length > 0 && !petscStarted)
        {
            Console.Error.WriteLine(
                "warning: the options after -- were not used, because this command did not start PETSc.");
        }

        if (petscStarted)
        {
            foreach (var option in PetscOptions.Unused())
            {
                Console.Error.WriteLine($"warning: PETSc did not use the option {option}.");
            }

            PetscRuntime.Finish();
        }
    }

    /// <summary>
    /// Keeps a failing rank from making further PETSc calls that all ranks must join, and returns true. It is an
    /// exception filter because a filter runs before the stack unwinds, and so before any disposal could wait for the
    /// other ranks.
    /// </summary>
    private static bool LeaveCollectiveCalls()
    {
        if (Ranks > 1)
        {
            PetscRuntime.Abandon();
        }

        return true;
    }

    private static string Describe(Exception failure) => failure switch
    {
        InputException or ComputationException or IOException or UnauthorizedAccessException => failure.Message,
        OutOfMemoryException =>
            "the job ran out of memory. Lower the order or the refinement, or spread the job over more machines.",
        _ => $"kite has a fault of its own ({failure.GetType().Name} in {Thrower(failure)}): {failure.Message}",
    };

    /// <summary>
    /// Returns the name of the class whose method threw. A native build knows it only from the data of its stack
    /// traces.
    /// </summary>
    private static string? Thrower(Exception failure) => new StackTrace(failure).GetFrame(0) is { } frame
        ? DiagnosticMethodInfo.Create(frame)?.DeclaringTypeName
        : null;

    /// <summary>
    /// Prints the failure and returns its exit code. If the job has several ranks, one of those that failed reports,
    /// and aborts them all.
    /// </summary>
    private static int Fail(Exception failure)
    {
        int exitCode = failure is InputException or IOException or UnauthorizedAccessException
            ? ExitCode.BadInput
            : ExitCode.Failed;
        bool together = Ranks > 1 && petscStarted;
        bool reports = together ? new FailureVote(new()).ShouldReport() : IsRoot;
        if (!reports)
        {
            Thread.Sleep(Patience);
        }

        (silencedErrors ?? Console.Error).WriteLine($"error: {Names.Printable(Describe(failure), int.MaxValue)}");
        if (together)
        {
            FailureVote.EndJob(exitCode);
        }

        return exitCode;
    }
}
