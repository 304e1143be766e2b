namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Cuts the graph of cells that share a facet into equal parts with short borders,
/// by the partitioner that the backend has, or by coordinate bisection if it has none.
/// </summary>
internal static class Partitioner
{
    /// <summary>
    /// With fewer cells to a part there is no border worth shortening, and Scotch may leave parts empty.
    /// </summary>
    private const int FewestCellsPerPart = 4;

    /// <summary>One part for each rank. Collective.</summary>
    public static CellPartition Partition(this Backend backend, Mesh mesh) =>
        new(backend.Split(mesh, backend.Communicator.Size), backend.Communicator.Rank, backend.Communicator.Size);

    /// <summary>The part of each cell, the same on all ranks. Collective.</summary>
    public static int[] Split(this Backend backend, Mesh mesh, int parts)
    {
        int cells = mesh.CellCount;
        if (parts == 1 || cells < FewestCellsPerPart * parts)
        {
            return [.. Enumerable.Range(0, cells).Select(cell => (int)((long)cell * parts / cells))];
        }

        return backend.PartitionGraph(Neighbours(mesh, backend.Communicator), parts) ?? Bisect(mesh, parts);
    }

    /// <summary>Halves the cells across the longest side of their box, and so on.</summary>
    public static int[] Bisect(Mesh mesh, int parts, int[]? only = null)
    {
        int[] owners = new int[mesh.CellCount], cells = [.. Enumerable.Range(0, mesh.CellCount)];
        Point[] centres = Array.ConvertAll(cells, mesh.Centre);
        Divide(only ?? cells, 0, parts);
        return owners;

        void Divide(int[] group, int first, int count)
        {
            if (count == 1 || group.Length == 0)
            {
                Array.ForEach(group, cell => owners[cell] = first);
                return;
            }

            double Extent(int axis) => group.Max(cell => centres[cell][axis]) - group.Min(cell => centres[cell][axis]);
            int longest = Enumerable.Range(0, mesh.Dimension).MaxBy(Extent), next = (longest + 1) % mesh.Dimension;
            int[] sorted = [.. group.OrderBy(cell => centres[cell][longest]).ThenBy(cell => centres[cell][next])];
            int half = count / 2, cut = (int)((long)group.Length * half / count);
            Divide(sorted[..cut], first, half);
            Divide(sorted[cut..], first + half, count - half);
        }
    }

    /// <summary>This rank's slice of the graph.</summary>
    private static SparseRows Neighbours(Mesh mesh, ICommunicator communicator)
    {
        int First(int rank) => (int)((long)mesh.CellCount * rank / communicator.Size);
        var slice = new IndexRange(
            First(communicator.Rank), First(communicator.Rank + 1) - First(communicator.Rank), mesh.CellCount);
        var rows = new SparseRowsBuilder(slice, slice);
        for (int cell = slice.First; cell < slice.First + slice.Count; cell++)
        {
            foreach (int twin in mesh.Twins.AsSpan(cell * mesh.Shape.Corners, mesh.Shape.Corners))
            {
                rows.Add(twin < 0 || twin / mesh.Shape.Corners == cell ? -1 : twin / mesh.Shape.Corners, 1);
            }

            rows.EndRow();
        }

        return rows.Build();
    }
}
