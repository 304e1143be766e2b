namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// The polynomial r(λ) = T_d(x(λ)) / T_d(x(0)) with which <see cref="FilteredSearch"/> damps the high eigenvalues λ of
/// an operator. T_d is Chebyshev's polynomial of degree d, and the linear function x maps [top, highest] to [1, −1]. So
/// r falls from r(0) = 1 to <see cref="Ripple"/> at the top, and stays within ± that value beyond.
/// </summary>
internal sealed class ChebyshevFilter
{
    /// <summary>Half the width w of the damped interval.</summary>
    private readonly double halfWidth;

    /// <summary>The value acosh x(0), so that T_j(x(0)) = cosh(j × atZero).</summary>
    private readonly double atZero;

    /// <summary>Chooses the lowest degree that reaches a given gain.</summary>
    /// <param name="top">
    /// The positive eigenvalue at which the damped interval begins. If little of the spectrum lies above it, r is a
    /// straight line over the whole spectrum.
    /// </param>
    /// <param name="highest">An upper bound of all eigenvalues.</param>
    /// <param name="gain">The wanted ln(1 / ripple), roughly.</param>
    public ChebyshevFilter(double top, double highest, double gain)
    {
        CoversAll = top > highest / 2;
        (Top, halfWidth) = CoversAll ? (2 * highest, highest / 8) : (top, (highest - top) / 2);
        atZero = Angle(0);
        Degree = CoversAll ? 1 : (int)Math.Min(Math.Ceiling(gain / atZero), int.MaxValue);
        Ripple = 1 / Chebyshev(Degree);
    }

    public double Top { get; }

    /// <summary>Whether r is that straight line, which damps no eigenvalue into the ripple.</summary>
    public bool CoversAll { get; }

    public int Degree { get; }

    public double Ripple { get; }

    /// <summary>
    /// The lengths of the leapfrog steps that carry out Chebyshev's recurrence, so that it needs no pass over memory
    /// beside the pass over the mesh. Let r_j be the filter of degree j, t_j = T_j(x(0)), and w half the width of the
    /// damped interval. Then the difference (r_(j+1) − r_j) t_j t_(j+1) changes by −2 t_j² λ r_j / w from one j to the
    /// next.
    /// </summary>
    public IEnumerable<(double Electric, double Magnetic)> Steps => Enumerable.Range(0, Degree).Select(j => (
        (j == 0 ? 1 : 2) * Chebyshev(j) * Chebyshev(j) / Math.Sqrt(halfWidth),
        1 / (Chebyshev(j) * Chebyshev(j + 1) * Math.Sqrt(halfWidth))));

    /// <summary>
    /// Returns about the logarithm of the factor by which the filter favours an eigenvalue below the top over those
    /// above.
    /// </summary>
    public double Gain(double eigenvalue) => Degree * Angle(eigenvalue);

    /// <summary>Returns r(λ) for an eigenvalue up to the top.</summary>
    public double At(double eigenvalue) => Ripple * Math.Cosh(Gain(eigenvalue));

    /// <summary>Returns the λ at which r has a given value, or infinity for a value within the ripple.</summary>
    public double Invert(double value) => value <= Ripple
        ? double.PositiveInfinity
        : Top - 2 * halfWidth * Math.Pow(Math.Sinh(Math.Acosh(value / Ripple) / Degree / 2), 2);

    /// <summary>Returns acosh x(λ), without the cancellation in x − 1.</summary>
    private double Angle(double eigenvalue) => 2 * Math.Asinh(Math.Sqrt((Top - eigenvalue) / halfWidth / 2));

    private double Chebyshev(int degree) => Math.Cosh(degree * atZero);
}
