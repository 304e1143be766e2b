namespace KiteVerify.Abstractions.Meshes;

/// <summary>
/// Says which MPI process ("rank") owns each cell of a mesh. Every rank knows the whole mesh and the whole partition.
/// </summary>
/// <param name="owners">The rank that owns each cell.</param>
/// <param name="rank">The rank of this process.</param>
/// <param name="ranks">The number of ranks.</param>
internal sealed class CellPartition(int[] owners, int rank, int ranks)
{
    public int Rank => rank;

    public int Ranks => ranks;

    /// <summary>The cells that this rank owns, ascending. There may be none.</summary>
    public int[] OwnedCells { get; } = [.. Enumerable.Range(0, owners.Length).Where(cell => owners[cell] == rank)];

    /// <summary>Returns the partition in which a single rank owns all cells.</summary>
    public static CellPartition Whole(Mesh mesh) => new(new int[mesh.CellCount], 0, 1);

    public int Owner(int cell) => owners[cell];

    public bool Owns(int cell) => owners[cell] == rank;
}
