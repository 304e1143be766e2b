namespace KiteVerify.Problems.Exact;

/// <summary>Sorts a spectrum with two mode numbers.</summary>
internal static class SeparableSpectrum
{
    /// <summary>The lowest values of eigenvalue(m, n) over m, n ≥ 0, which must not decrease with either.</summary>
    public static double[] Lowest(int count, Func<int, int, double> eigenvalue)
    {
        var frontier = new PriorityQueue<(int M, int N), double>([((0, 0), eigenvalue(0, 0))]);
        double[] lowest = new double[count];
        for (int k = 0; k < count && frontier.TryDequeue(out var mode, out lowest[k]); k++)
        {
            frontier.Enqueue((mode.M + 1, mode.N), eigenvalue(mode.M + 1, mode.N));
            if (mode.M == 0)
            {
                frontier.Enqueue((0, mode.N + 1), eigenvalue(0, mode.N + 1));
            }
        }

        return lowest;
    }
}
