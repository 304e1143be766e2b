using System.Numerics;

namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// A Krylov method that finds the eigenvalues of greatest magnitude ("dominant") of any complex operator. It only
/// proposes vectors: the caller checks them.
/// </summary>
internal interface IDominantIteration
{
    /// <summary>
    /// Returns vectors that span the eigenvectors of about <paramref name="count"/> eigenvalues of the greatest
    /// magnitude, leaving out those whose magnitude is below <paramref name="floor"/>. Returns null if none converged.
    /// Every MPI rank must call this.
    /// </summary>
    List<Complex[]>? Run(ComplexMap map, Complex[] start, int count, double floor);
}

/// <summary>
/// A linear map y = A x on complex vectors that are spread over MPI ranks. The spans given to <paramref name="Apply"/>
/// hold this rank's entries, which are those of <paramref name="Range"/>.
/// </summary>
internal sealed record ComplexMap(
    IndexRange Range, ICommunicator Communicator, Action<ReadOnlySpan<Complex>, Span<Complex>> Apply);
