namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// Says which eigenvalues λ = ω² an eigenvalue search is to find, where ω is the angular frequency of a mode.
/// </summary>
internal abstract record EigenRequest
{
    /// <summary>
    /// The field in which the problem is posed. <c>Magnetic</c> gives the scalar form C M_ε⁻¹ Cᵀ f = λ M_μ f, and
    /// <c>Electric</c> the vector form Cᵀ M_μ⁻¹ C u = λ M_ε u without its kernel. Here C is the discrete curl, and M_ε
    /// and M_μ are the mass matrices of the electric field u and the magnetic field f.
    /// </summary>
    public FieldKind Form { get; init; } = FieldKind.Magnetic;

    /// <summary>
    /// Whether a problem with fewer eigenvalues than were asked for returns all that it has, instead of being refused.
    /// </summary>
    public bool FewerWillDo { get; init; }

    /// <summary>
    /// A callback that is told roughly which share of the search is done. Only the search on tetrahedra calls it.
    /// </summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The number of eigenvalues asked for, or null if the request is for an interval.</summary>
    public int? CountAsked => (this as LowestEigenvalues)?.Count ?? (this as NearestEigenvalues)?.Count;
}

/// <summary>Asks for the <paramref name="Count"/> lowest eigenvalues.</summary>
internal sealed record LowestEigenvalues(int Count) : EigenRequest;

/// <summary>Asks for the <paramref name="Count"/> eigenvalues nearest to <paramref name="Target"/>.</summary>
internal sealed record NearestEigenvalues(int Count, double Target) : EigenRequest;

/// <summary>Asks for all eigenvalues from <paramref name="Low"/> to <paramref name="High"/>.</summary>
internal sealed record EigenvaluesInInterval(double Low, double High) : EigenRequest;

/// <summary>The eigenpairs that a search found, in ascending order and repeated by multiplicity.</summary>
/// <param name="Values">The eigenvalues λ, which are the same on every MPI rank.</param>
/// <param name="Residuals">The relative residual of each pair.</param>
/// <param name="Vectors">
/// This rank's entries of each eigenvector. They belong to the field of the requested form (on tetrahedra always to f),
/// and are orthonormal in that field's mass matrix.
/// </param>
internal sealed record EigenSolution<T>(double[] Values, double[] Residuals, T[][] Vectors);
