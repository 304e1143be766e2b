namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact transmission of a lossless slab in vacuum at normal incidence, as a reference for computed spectra. The
/// slab has the refractive index n and the thickness d, in units with c = 1.
/// </summary>
internal sealed record DielectricSlab(double Index, double Thickness)
{
    /// <summary>
    /// Returns the share of the power that passes at the frequency f, by Airy's formula 1 / (1 + ((n − 1/n) / 2)²
    /// sin²(2π f n d)).
    /// </summary>
    public double Transmission(double frequency) =>
        1 / (1 + Math.Pow((Index - 1 / Index) / 2 * Math.Sin(Math.Tau * frequency * Index * Thickness), 2));
}
