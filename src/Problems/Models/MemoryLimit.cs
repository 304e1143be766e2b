using System.Globalization;
using static System.FormattableString;

namespace KiteVerify.Problems;

/// <summary>Refuses a job that cannot fit, with the estimate.</summary>
internal static class MemoryLimit
{
    private const double ProgramBytes = 60e6;

    // Vertices, edges, twins, groups, media, walls and the numbering of unknowns, which every rank holds in full.
    private const double BytesPerCell = 200;

    // The least that any job stores of each unknown.
    private const double BytesPerUnknown = 16;

    /// <summary>The machine's memory, or the limit of its container, shared among the ranks that run on it.</summary>
    public static double Available => (double)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / LocalRanks;

    private static int LocalRanks => int.TryParse(
        Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_LOCAL_SIZE") ?? Environment.GetEnvironmentVariable("MPI_LOCALNRANKS"),
        CultureInfo.InvariantCulture,
        out int ranks) ? Math.Max(ranks, 1) : 1;

    /// <summary>A lower bound from counts alone.</summary>
    public static void BeforeRefining(Problem problem, int ranks)
    {
        double cells = problem.Mesh.CellCount * Math.Pow(4, problem.Refine), order = problem.Order;

        // Each corner has 3 (p+1)(p+2)/2 functions, less p+1 shared of either field.
        double unknowns = cells * problem.Mesh.Shape.Corners * (order + 1) * (1.5 * order + 1);
        string job = Invariant($"{cells:G3} cells with about {unknowns:G3} unknowns need at least");
        Require(job, ProgramBytes + cells * BytesPerCell + unknowns * BytesPerUnknown / ranks);
        if (unknowns > Array.MaxLength)
        {
            throw new InputException(
                Invariant($"about {unknowns:G3} unknowns are more than the limit of 2.1e9. Lower the order or the refinement."));
        }
    }

    /// <summary>Returns the estimate for a whole process, given that of its solver.</summary>
    public static double Require(IDiscretization discretization, double solverBytes)
    {
        double bytes = ProgramBytes + discretization.System.Mesh.CellCount * BytesPerCell + solverBytes;
        Require($"{discretization.Unknowns(FieldKind.Scalar) + discretization.Unknowns(FieldKind.Vector)} unknowns need about", bytes);
        return bytes;
    }

    public static string Show(double bytes) => bytes switch
    {
        < 1e9 => Invariant($"{bytes / 1e6:F0} MB"),
        < 1e12 => Invariant($"{bytes / 1e9:F1} GB"),
        _ => Invariant($"{bytes / 1e12:G3} TB"),
    };

    private static void Require(string job, double bytes)
    {
        if (bytes > Available)
        {
            throw new InputException(
                $"the job does not fit in memory: {job} {Show(bytes)} in each process, and {Show(Available)} are available. "
                + "Lower the order or the refinement, or spread the job over more machines.");
        }
    }
}
