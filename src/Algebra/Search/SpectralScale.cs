namespace KiteVerify.Algebra.Search;

/// <summary>
/// Rough measures of a spectrum, from which all shifts and tolerances of the eigenvalue search take their unit. By
/// Weyl's law, about (λ / Spacing)^(d/2) eigenvalues lie below λ in d dimensions.
/// </summary>
/// <param name="Lowest">An estimate of the lowest eigenvalue that is not zero.</param>
/// <param name="Spacing">
/// In the plane, the mean distance between eigenvalues. In space, the first eigenvalue that Weyl's law gives.
/// </param>
/// <param name="ZeroModes">The number of eigenvalues that are known to be zero.</param>
internal readonly record struct SpectralScale(double Lowest, double Spacing, int ZeroModes)
{
    /// <summary>The dimension d of the domain.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>Estimates the number of eigenvalues below a bound, by Weyl's law.</summary>
    public double CountBelow(double bound) => Math.Pow(Math.Max(0, bound) / Spacing, Dimension / 2.0);

    /// <summary>Estimates the eigenvalue that has <paramref name="below"/> others below it, by Weyl's law.</summary>
    public double Eigenvalue(double below) => Spacing * Math.Pow(below, 2.0 / Dimension);
}
