namespace KiteVerify.CellMethod.Spectral;

/// <summary>The shape of a symmetric matrix that is a sum of equal-sized dense blocks, one for each of this rank's cells.</summary>
/// <param name="Range">This rank's unknowns.</param>
/// <param name="BlockSize">The rows of a block.</param>
/// <param name="Unknowns">Block by block, the global unknown of each row, or −1 where the row is left out.</param>
/// <param name="Gather">Copies the unknowns to the rows of the blocks. Its transpose adds them up.</param>
internal sealed record BlockPattern(IndexRange Range, int BlockSize, int[] Unknowns, IOperator Gather)
{
    public int Blocks => Unknowns.Length / BlockSize;

    public ReadOnlySpan<int> this[int block] => Unknowns.AsSpan(block * BlockSize, BlockSize);
}

/// <summary>What a backend does with the matrices of one <see cref="BlockPattern"/>. All calls are collective.</summary>
internal interface ISparseSolver
{
    /// <summary>The number of negative eigenvalues, or NaN if the factorization breaks down.</summary>
    double CountNegative(IEnumerable<DenseMatrix> blocks);

    /// <summary>Null if the factorization breaks down.</summary>
    ISparseFactor? Factor(IEnumerable<DenseMatrix> blocks, bool definite);
}

internal interface ISparseFactor : IDisposable
{
    /// <summary>Replaces this rank's part of a right-hand side with that of the solution. Collective.</summary>
    void Solve(Span<double> values);
}
