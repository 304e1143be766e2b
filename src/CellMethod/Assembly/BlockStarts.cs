namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// A global numbering of a field's unknowns in which each diagonal block of the mass is contiguous, and the blocks of
/// MPI rank 0 come first, then those of rank 1, and so on.
/// </summary>
/// <param name="Range">The unknowns that this rank owns.</param>
/// <param name="Starts">The first unknown of each block.</param>
internal sealed record BlockStarts(IndexRange Range, int[] Starts)
{
    /// <summary>Numbers the blocks, and refuses a field whose unknowns do not fit 32-bit indices.</summary>
    /// <param name="count">The number of blocks in the whole mesh.</param>
    /// <param name="owner">Gives the rank that owns a block.</param>
    public static BlockStarts Of(IBlockDofs blocks, int count, Func<int, int> owner, CellPartition partition)
    {
        if (blocks.Unknowns > int.MaxValue)
        {
            throw new InputException(
                $"Assembled matrices take at most {int.MaxValue} unknowns a field, and this one has {blocks.Unknowns}. "
                + "Use a coarser mesh or a lower order.");
        }

        int[] counts = new int[partition.Ranks], starts = new int[count];
        for (int block = 0; block < count; block++)
        {
            starts[block] = counts[owner(block)];
            counts[owner(block)] += blocks.Size(block);
        }

        IndexRange[] ranges = [.. Enumerable.Range(0, counts.Length).Select(rank => IndexRange.Of(counts, rank))];
        for (int block = 0; block < count; block++)
        {
            starts[block] += ranges[owner(block)].First;
        }

        return new(ranges[partition.Rank], starts);
    }
}
