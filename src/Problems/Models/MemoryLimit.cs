using System.Globalization;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>Refuses a job that cannot fit, with the estimate.</summary>
internal static class MemoryLimit
{
    private const double ProgramBytes = 60e6;

    // Vertices, edges, twins, groups, media, walls and the numbering of unknowns, which every rank holds in full.
    private const double BytesPerCell = 200;

    // The least that any job stores of each unknown.
    private const double BytesPerUnknown = 16;

    private static readonly string[] LocalSizes =
    [
        "OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE",
        "PALS_LOCAL_SIZE", "PMI_LOCAL_SIZE",
    ];

    /// <summary>
    /// The machine's memory, or the limit of its container, shared among the ranks that run on it, and within the
    /// process's own limits. Of `ulimit -v`, .NET reserves half for its heap.
    /// </summary>
    public static double Available => Math.Min(
        (double)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / LocalRanks,
        Math.Min(ProcessLimit("Max address space") / 2, ProcessLimit("Max data size")));

    /// <summary>The processes that share this machine's memory.</summary>
    public static int LocalRanks { get; set; } = CountLocalRanks(Environment.GetEnvironmentVariable);

    public static int CountLocalRanks(Func<string, string?> variable)
    {
        if (LocalSizes.Select(name => Number(variable(name))).FirstOrDefault(size => size > 0) is > 0 and int ranks)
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

    /// <summary>A lower bound from counts alone.</summary>
    public static void BeforeRefining(Problem problem, int ranks)
    {
        double cells = problem.Mesh.CellCount * Math.Pow(problem.IsSolid ? 8 : 4, problem.Refine);
        double order = problem.Order;

        // Each corner has 3 (p+1)(p+2)/2 functions, less p+1 shared of either field.
        // A tetrahedron's has 6 (p+1)³, less about 6 (p+1)² that are shared.
        double unknowns = cells * problem.Mesh.Shape.Corners * (order + 1)
            * (problem.IsSolid ? 6 * order * (order + 1) + 1 : 1.5 * order + 1);
        string job = Invariant($"{cells:G3} cells with about {unknowns:G3} unknowns need at least");
        Require(job, ProgramBytes + cells * BytesPerCell + unknowns * BytesPerUnknown / ranks);
        if (unknowns > Array.MaxLength)
        {
            throw new InputException(
                Invariant(
                    $"about {unknowns:G3} unknowns are more than the limit of 2.1e9. Lower the order or the refinement."));
        }
    }

    /// <summary>Returns the estimate for a whole process, given that of its solver.</summary>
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

    /// <summary>A soft limit in bytes, from a line such as "Max data size  unlimited  unlimited  bytes".</summary>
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
