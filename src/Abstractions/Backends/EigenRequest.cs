namespace KiteVerify.Abstractions.Backends;

/// <summary>Which eigenvalues λ = ω² are wanted.</summary>
internal abstract record EigenRequest
{
    /// <summary>Scalar: C M_ε⁻¹ Cᵀ f = λ M_μ f. Vector: Cᵀ M_μ⁻¹ C u = λ M_ε u, without its kernel.</summary>
    public FieldKind Form { get; init; } = FieldKind.Magnetic;

    /// <summary>A problem with fewer eigenvalues than the count gives all that it has, and is not refused.</summary>
    public bool FewerWillDo { get; init; }

    /// <summary>On tetrahedra, is told about which share of the search is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Null for an interval.</summary>
    public int? CountAsked => (this as LowestEigenvalues)?.Count ?? (this as NearestEigenvalues)?.Count;
}

internal sealed record LowestEigenvalues(int Count) : EigenRequest;

internal sealed record NearestEigenvalues(int Count, double Target) : EigenRequest;

internal sealed record EigenvaluesInInterval(double Low, double High) : EigenRequest;

/// <summary>Eigenpairs, ascending and repeated by multiplicity.</summary>
/// <param name="Values">λ, the same on every rank.</param>
/// <param name="Residuals">The relative residual of each pair.</param>
/// <param name="Vectors">
/// This rank's unknowns of the requested form's field, on tetrahedra always of f, orthonormal in its mass.
/// </param>
internal sealed record EigenSolution<T>(double[] Values, double[] Residuals, T[][] Vectors);
