namespace KiteVerify.CellMethod.Assembly;

/// <summary>The first unknown of each block, when they are numbered rank by rank, and this rank's range.</summary>
internal sealed record BlockStarts(IndexRange Range, int[] Starts)
{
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
