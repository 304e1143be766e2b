namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Divides a mesh among the MPI ranks. It cuts the graph of cells that share a facet (a side) into equal parts with
/// short borders, by the backend's graph partitioner, or by recursive coordinate bisection if the backend has none.
/// </summary>
internal static class Partitioner
{
    /// <summary>
    /// With fewer cells to a part there is no border worth shortening, and Scotch may leave parts empty.
    /// </summary>
    private const int FewestCellsPerPart = 4;

    /// <summary>Divides the mesh into one part for each rank. Every MPI rank must call this.</summary>
    public static CellPartition Partition(this Backend backend, Mesh mesh) =>
        new(backend.Split(mesh, backend.Communicator.Size), backend.Communicator.Rank, backend.Communicator.Size);

    /// <summary>
    /// Returns the part that each cell belongs to, the same on all ranks. Every MPI rank must call this.
    /// </summary>
    public static int[] Split(this Backend backend, Mesh mesh, int parts)
    {
        int cells = mesh.CellCount;
        if (parts == 1 || cells < FewestCellsPerPart * parts)
        {
            return [.. Enumerable.Range(0, cells).Select(cell => (int)((long)cell * parts / cells))];
        }

        return backend.PartitionGraph(Neighbours(mesh, backend.Communicator), parts) ?? Bisect(mesh, parts);
    }

    /// <summary>
    /// Returns the part of each cell by recursive coordinate bisection: the cells are cut in two across the longest
    /// side of their bounding box, and each half is cut again in the same way.
    /// </summary>
    /// <param name="only">The cells to divide, or null for all. Any other cell is given part 0.</param>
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
                foreach (int cell in group)
                {
                    owners[cell] = first;
                }

                return;
            }

            double Extent(int axis) => group.Max(cell => centres[cell][axis]) - group.Min(cell => centres[cell][axis]);
            int longest = Enumerable.Range(0, mesh.Dimension).MaxBy(Extent);
            int next = (longest + 1) % mesh.Dimension;
            int[] sorted = [.. group.OrderBy(cell => centres[cell][longest]).ThenBy(cell => centres[cell][next])];
            int half = count / 2, cut = (int)((long)group.Length * half / count);
            Divide(sorted[..cut], first, half);
            Divide(sorted[cut..], first + half, count - half);
        }
    }

    /// <summary>
    /// Builds this rank's rows of the graph's adjacency matrix. The ranks take equal ranges of cells.
    /// </summary>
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
                // A facet's twin is the same side seen from the next cell. The builder skips the column −1.
                bool hasNeighbour = twin >= 0 && twin / mesh.Shape.Corners != cell;
                rows.Add(hasNeighbour ? twin / mesh.Shape.Corners : -1, 1);
            }

            rows.EndRow();
        }

        return rows.Build();
    }
}
