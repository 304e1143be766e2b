namespace KiteVerify.Algebra.Search;

/// <summary>Rough measures of a spectrum, from which all shifts and tolerances take their unit.</summary>
/// <param name="Lowest">About the lowest eigenvalue that is not zero.</param>
/// <param name="Spacing">The mean distance between eigenvalues; in a solid, the first by Weyl's law.</param>
/// <param name="ZeroModes">How many eigenvalues are known to be zero.</param>
internal readonly record struct SpectralScale(double Lowest, double Spacing, int ZeroModes)
{
    public int Dimension { get; init; } = 2;

    /// <summary>By Weyl's law.</summary>
    public double CountBelow(double bound) => Math.Pow(Math.Max(0, bound) / Spacing, Dimension / 2.0);

    /// <summary>The eigenvalue with so many below it, by Weyl's law.</summary>
    public double Eigenvalue(double below) => Spacing * Math.Pow(below, 2.0 / Dimension);
}
