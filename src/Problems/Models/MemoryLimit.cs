using System.Globalization;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Estimates the memory that a job needs in each process, and refuses a job that cannot fit before it starts. A rank is
/// one MPI process.
/// </summary>
internal static class MemoryLimit
{
    private const double ProgramBytes = 60e6;

    // This covers the mesh, its groups, media and walls, and the numbering of unknowns. Every rank holds all of them.
    private const double BytesPerCell = 200;

    // Every job stores at least this much for each unknown.
    private const double BytesPerUnknown = 16;

    private static readonly string[] LocalSizes =
    [
        "OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE",
        "PALS_LOCAL_SIZE", "PMI_LOCAL_SIZE",
    ];

    /// <summary>
    /// The bytes that this process may use: its share of the memory of the machine or its container, within the
    /// process's own limits. Of the address space that <c>ulimit -v</c> allows, .NET reserves half for its heap.
    /// </summary>
    public static double Available => Math.Min(
        (double)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / LocalRanks,
        Math.Min(ProcessLimit("Max address space") / 2, ProcessLimit("Max data size")));

    /// <summary>The number of ranks that share this machine's memory.</summary>
    public static int LocalRanks { get; set; } = CountLocalRanks(Environment.GetEnvironmentVariable);

    /// <summary>
    /// Returns the number of ranks on this machine, from the environment variables that MPI launchers and Slurm set.
    /// </summary>
    /// <param name="variable">Looks up an environment variable.</param>
    public static int CountLocalRanks(Func<string, string?> variable)
    {
        int ranks = LocalSizes.Select(name => Number(variable(name))).FirstOrDefault(size => size > 0);
        if (ranks > 0)
        {
            return ranks;
        }

        // Slurm lists tasks by node, as in 4(x2),3. A batch script has the job's list, but is one process.
        bool inStep = (variable("SLURM_STEP_NUM_TASKS") ?? variable("SLURM_STEP_ID")) is not null;
        string list = variable("SLURM_STEP_TASKS_PER_NODE") ?? (inStep ? variable("SLURM_TASKS_PER_NODE") : null) ?? "";
        IEnumerable<int> byNode = list.Split(',').Select(run => run.TrimEnd(')').Split("(x"))
            .SelectMany(run => Enumerable.Repeat(Number(run[0]), run.Length > 1 ? Number(run[1]) : 1));
        return Math.Max(byNode.ElementAtOrDefault(Number(variable("SLURM_NODEID"))), 1);
    }

    /// <summary>
    /// Refuses a problem that is too large by a lower bound, which needs only the counts of its refined mesh.
    /// </summary>
    public static void BeforeRefining(Problem problem, int ranks)
    {
        double cells = problem.Mesh.CellCount * Math.Pow(problem.IsSolid ? 8 : 4, problem.Refine);
        double order = problem.Order;

        // A corner is the part of a cell at one vertex. At order p it has 3 (p+1)(p+2)/2 functions, less p+1 of either
        // field that it shares. A corner of a tetrahedron has 6 (p+1)³, less about 6 (p+1)² that are shared.
        double unknowns = cells * problem.Mesh.Shape.Corners * (order + 1)
            * (problem.IsSolid ? 6 * order * (order + 1) + 1 : 1.5 * order + 1);
        string job = Invariant($"{cells:G3} cells with about {unknowns:G3} unknowns need at least");
        Require(job, ProgramBytes + cells * BytesPerCell + unknowns * BytesPerUnknown / ranks);
        if (unknowns > Array.MaxLength)
        {
            throw new InputException(
                Invariant($"about {unknowns:G3} unknowns are more than the limit of 2.1e9. ")
                + "Lower the order or the refinement.");
        }
    }

    /// <summary>
    /// Returns the estimated bytes of a whole process, given those of its solver, and throws if they do not fit.
    /// </summary>
    public static double Require(IDiscretization discretization, double solverBytes)
    {
        double bytes = ProgramBytes + discretization.System.Mesh.CellCount * BytesPerCell + solverBytes;
        Require(
            $"{discretization.Unknowns(FieldKind.Magnetic) + discretization.Unknowns(FieldKind.Electric)} "
            + "unknowns need about", bytes);
        return bytes;
    }

    public static string Show(double bytes) => bytes switch
    {
        < 1e9 => Invariant($"{bytes / 1e6:F0} MB"),
        < 1e12 => Invariant($"{bytes / 1e9:F1} GB"),
        _ => Invariant($"{bytes / 1e12:G3} TB"),
    };

    private static int Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    /// <summary>
    /// Returns a soft limit of this process in bytes, or infinity if there is none. Linux gives it in a line such as
    /// "Max data size  unlimited  unlimited  bytes".
    /// </summary>
    private static double ProcessLimit(string name)
    {
        const string Limits = "/proc/self/limits";
        string? line = File.Exists(Limits)
            ? File.ReadLines(Limits).FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))
            : null;
        return double.TryParse(
            line?[name.Length..].TrimStart().Split(' ')[0], CultureInfo.InvariantCulture, out double bytes)
            ? bytes
            : double.PositiveInfinity;
    }

    private static void Require(string job, double bytes)
    {
        if (bytes > Available)
        {
            throw new InputException(
                $"the job does not fit in memory: "
                + $"{job} {Show(bytes)} in each process, and {Show(Available)} are available. "
                + "Lower the order or the refinement, or spread the job over more machines.");
        }
    }
}
