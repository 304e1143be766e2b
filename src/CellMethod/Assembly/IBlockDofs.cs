namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// A numbering of one field's unknowns by blocks that its mass matrix does not couple, so that the mass can be
/// assembled and inverted block by block. A block is a cell, or a dual cell: the corners (the parts of cells at one
/// vertex) around a vertex.
/// </summary>
internal interface IBlockDofs : IDofMap
{
    /// <summary>The number of unknowns on all MPI ranks together.</summary>
    long Unknowns { get; }

    /// <summary>The blocks that this rank owns, in the order of their unknowns.</summary>
    IEnumerable<int> Owned { get; }

    /// <summary>Returns the corners of a block, each as cell × corners per cell + corner.</summary>
    int[] Corners(int block);

    /// <summary>Returns the global number of a block's first unknown. The others follow without gaps.</summary>
    int First(int block);

    /// <summary>Returns the number of a block's unknowns.</summary>
    int Size(int block);
}
