namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// Pseudo-random numbers for the start vectors of iterations. Each depends on an index alone, and so not on the number
/// of threads or MPI ranks.
/// </summary>
internal static class Noise
{
    /// <summary>Returns a multiplicative hash of the index, uniformly distributed in (−1, 1).</summary>
    public static double At(ulong index)
    {
        ulong bits = (index + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
        return (long)(bits ^ (bits >> 29)) / (double)long.MaxValue;
    }
}
