namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// A Krylov method for the largest eigenvalues of a symmetric operator that costs far more than
/// the method does. It only proposes vectors: the search checks them.
/// </summary>
internal interface IFilteredIteration
{
    /// <summary>The leading Ritz vectors, once the problem says how many. Collective.</summary>
    /// <param name="start">Of unit length.</param>
    List<double[]> Run(FilteredProblem problem, double[] start);
}

/// <summary>A Ritz value θ of F, and ‖F x − θ x‖ of its vector.</summary>
internal readonly record struct RitzValue(double Value, double Residual);

/// <param name="Range">This rank's entries, which are what spans hold.</param>
/// <param name="Communicator">The ranks that vectors are spread over.</param>
/// <param name="Threads">For the work on the basis.</param>
/// <param name="Apply">y = F x.</param>
/// <param name="Expected">About how many Ritz values the run will need.</param>
/// <param name="Enough">
/// Is given the leading Ritz values, descending, and whether the method can go no further. Returns
/// how many vectors to hand back, or null to go on.
/// </param>
internal sealed record FilteredProblem(
    IndexRange Range,
    ICommunicator Communicator,
    IThreadTeam Threads,
    Action<ReadOnlySpan<double>, Span<double>> Apply,
    int Expected,
    Func<RitzValue[], bool, int?> Enough);
