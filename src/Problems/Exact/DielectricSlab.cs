namespace KiteVerify.Problems.Exact;

/// <summary>A lossless slab in vacuum at normal incidence.</summary>
internal sealed record DielectricSlab(double Index, double Thickness)
{
    /// <summary>Airy's formula, 1 / (1 + ((n − 1/n) / 2)² sin²(2π f n d)).</summary>
    public double Transmission(double frequency) =>
        1 / (1 + Math.Pow((Index - 1 / Index) / 2 * Math.Sin(Math.Tau * frequency * Index * Thickness), 2));
}
