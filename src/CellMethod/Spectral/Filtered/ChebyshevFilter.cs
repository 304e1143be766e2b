namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// r(λ) = T_d(x(λ)) / T_d(x(0)), where x maps [top, highest] to [1, −1]. It falls from r(0) = 1 to
/// <see cref="Ripple"/> at the top, and stays within that beyond.
/// </summary>
internal sealed class ChebyshevFilter
{
    private readonly double halfWidth;
    private readonly double atZero;

    /// <param name="top">Positive. If little of the spectrum lies above it, r is a line over all of it.</param>
    /// <param name="highest">No eigenvalue lies above it.</param>
    /// <param name="gain">About ln(1 / ripple).</param>
    public ChebyshevFilter(double top, double highest, double gain)
    {
        CoversAll = top > highest / 2;
        (Top, halfWidth) = CoversAll ? (2 * highest, highest / 8) : (top, (highest - top) / 2);
        atZero = Angle(0);
        Degree = CoversAll ? 1 : (int)Math.Min(Math.Ceiling(gain / atZero), int.MaxValue);
        Ripple = 1 / Chebyshev(Degree);
    }

    public double Top { get; }

    public bool CoversAll { get; }

    public int Degree { get; }

    public double Ripple { get; }

    /// <summary>
    /// The recurrence as leapfrog steps, which need no pass over memory beside the sweep. With
    /// t_j = T_j(x(0)), the difference (r_(j+1) − r_j) t_j t_(j+1) changes by −2 t_j² λ r_j / w.
    /// </summary>
    public IEnumerable<(double Electric, double Magnetic)> Steps => Enumerable.Range(0, Degree).Select(j => (
        (j == 0 ? 1 : 2) * Chebyshev(j) * Chebyshev(j) / Math.Sqrt(halfWidth),
        1 / (Chebyshev(j) * Chebyshev(j + 1) * Math.Sqrt(halfWidth))));

    /// <summary>ln of what one application gains for an eigenvalue below the top, over those above.</summary>
    public double Gain(double eigenvalue) => Degree * Angle(eigenvalue);

    public double At(double eigenvalue) => Ripple * Math.Cosh(Gain(eigenvalue));

    /// <summary>The λ of a value of r; infinity within the ripple.</summary>
    public double Invert(double value) => value <= Ripple ? double.PositiveInfinity
        : Top - 2 * halfWidth * Math.Pow(Math.Sinh(Math.Acosh(value / Ripple) / Degree / 2), 2);

    // acosh x, without the cancellation in x − 1.
    private double Angle(double eigenvalue) => 2 * Math.Asinh(Math.Sqrt((Top - eigenvalue) / halfWidth / 2));

    private double Chebyshev(int degree) => Math.Cosh(degree * atZero);
}
