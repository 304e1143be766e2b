using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// The sparsity pattern of a matrix that is a sum of "cliques": small dense matrices of one size, like the element
/// matrices of a finite element assembly.
/// </summary>
/// <param name="Range">The unknowns that this MPI rank owns.</param>
/// <param name="CliqueSize">The number of rows of a clique.</param>
/// <param name="Unknowns">
/// For each of this rank's cliques, the global unknown of each row, or −1 where the row is left out. An unknown may
/// occur twice in a clique.
/// </param>
[Experimental(Provisional.Id)]
public sealed record CliquePattern(IndexRange Range, int CliqueSize, int[] Unknowns)
{
    /// <summary>The number of this rank's cliques.</summary>
    public int Count => Unknowns.Length / CliqueSize;

    /// <summary>The unknowns of one clique.</summary>
    public ReadOnlySpan<int> this[int clique] => Unknowns.AsSpan(clique * CliqueSize, CliqueSize);

    /// <summary>
    /// Returns the matrix of zeros and ones that copies the unknowns to the rows of the cliques. Its transpose adds the
    /// rows up, as an assembly does. Every MPI rank must call this.
    /// </summary>
    internal SparseRows Gather(ICommunicator communicator)
    {
        double[] counts = new double[communicator.Size];
        counts[communicator.Rank] = Unknowns.Length;
        communicator.Sum(counts);
        var rows = new SparseRowsBuilder(
            IndexRange.Of(Array.ConvertAll(counts, count => (int)count), communicator.Rank), Range);
        foreach (int unknown in Unknowns)
        {
            rows.Add(unknown, 1);
            rows.EndRow();
        }

        return rows.Build();
    }
}

/// <summary>
/// Factors the Hermitian matrices of one <see cref="CliquePattern"/>. The cliques come in the pattern's order, each as
/// a full matrix stored row by row, and must not be changed. Every MPI rank must make the same calls.
/// </summary>
/// <typeparam name="T">The scalar type, double or Complex.</typeparam>
[Experimental(Provisional.Id)]
public interface ISparseSolver<T>
{
    /// <summary>
    /// Returns the number of negative eigenvalues of the matrix, or null if the factorization breaks down.
    /// </summary>
    int? CountNegative(IEnumerable<T[]> cliques);

    /// <summary>Returns the factored matrix, or null if the factorization breaks down.</summary>
    /// <param name="definite">Whether the matrix is known to be positive definite.</param>
    ISparseFactor<T>? Factor(IEnumerable<T[]> cliques, bool definite);
}

/// <summary>A factored sparse matrix, which solves linear systems for any number of right-hand sides.</summary>
[Experimental(Provisional.Id)]
public interface ISparseFactor<T> : IDisposable
{
    /// <summary>
    /// Replaces this rank's part of a right-hand side with its part of the solution. Every MPI rank must call this.
    /// </summary>
    void Solve(Span<T> values);
}
