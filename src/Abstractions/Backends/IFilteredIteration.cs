namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// A Krylov method for the largest eigenvalues of a symmetric operator F whose products cost far more than the method
/// itself. The eigenvalue search on tetrahedra uses it with a "filter" F, a polynomial of the curl-curl operator that
/// damps the unwanted modes. The method only proposes vectors: the search checks them.
/// </summary>
internal interface IFilteredIteration
{
    /// <summary>
    /// Iterates until the problem says how many of the leading Ritz vectors (approximate eigenvectors) it wants, and
    /// returns those. Every MPI rank must call this.
    /// </summary>
    /// <param name="start">The start vector, of unit length.</param>
    List<double[]> Run(FilteredProblem problem, double[] start);
}

/// <summary>An approximate eigenvalue θ of F, with the residual ‖F x − θ x‖ of its vector x.</summary>
internal readonly record struct RitzValue(double Value, double Residual);

/// <summary>The filtered operator F, and the test that tells a Krylov method when to stop.</summary>
/// <param name="Range">This rank's entries of a vector, which are what spans hold.</param>
/// <param name="Communicator">The ranks that vectors are spread over.</param>
/// <param name="Threads">The threads for the work on the Krylov basis.</param>
/// <param name="Apply">Computes y = F x.</param>
/// <param name="Expected">About how many Ritz values the run will need.</param>
/// <param name="Enough">
/// Receives the leading Ritz values, descending, and whether the method can go no further. Returns how many vectors to
/// hand back, or null to go on.
/// </param>
internal sealed record FilteredProblem(
    IndexRange Range,
    ICommunicator Communicator,
    IThreadTeam Threads,
    Action<ReadOnlySpan<double>, Span<double>> Apply,
    int Expected,
    Func<RitzValue[], bool, int?> Enough);
