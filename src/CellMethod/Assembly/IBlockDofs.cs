namespace KiteVerify.CellMethod.Assembly;

/// <summary>A numbering by blocks that the mass does not couple: cells or dual cells.</summary>
internal interface IBlockDofs : IDofMap
{
    /// <summary>On all ranks together.</summary>
    long Unknowns { get; }

    /// <summary>This rank's blocks, in the order of their unknowns.</summary>
    IEnumerable<int> Owned { get; }

    int[] Corners(int block);

    int First(int block);

    int Size(int block);
}
