namespace KiteVerify.Problems.Meshing.Building;

/// <summary>The limits on a mesh. A mesh that would pass them is refused before any memory is spent on it.</summary>
internal static class MeshLimits
{
    public const int MaxCells = 50_000_000;
    public const int MaxGeometryOrder = 5;
    public const int MaxGradingLevels = 30;

    /// <summary>
    /// The peak memory per cell while a mesh is built, with its adjacency and the coarser mesh that it comes from.
    /// </summary>
    public const int BytesPerCell = 120;

    /// <summary>Refuses a cell count that is past the limit or past this machine's memory.</summary>
    /// <param name="what">The mesh in words, which start the message.</param>
    /// <param name="remedy">The sentence that ends the message.</param>
    /// <param name="curvedNodesEach">The mean number of nodes of curved geometry per cell.</param>
    public static void Check(double cells, string what, string remedy, double curvedNodesEach = 0)
    {
        if (cells > MaxCells)
        {
            throw new InputException($"{what} would have {cells:G3} cells, and the limit is {MaxCells:N0}. {remedy}");
        }

        const double Gigabyte = 1e9;
        double needed = cells * (BytesPerCell + 3 * sizeof(double) * curvedNodesEach);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new InputException(
                $"{what} would have {cells:N0} cells and need about {needed / Gigabyte:F1} GB of memory, " +
                $"but {available / Gigabyte:F1} GB are available. {remedy}");
        }
    }
}
