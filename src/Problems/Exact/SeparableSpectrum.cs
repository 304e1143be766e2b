namespace KiteVerify.Problems.Exact;

/// <summary>
/// Lists in ascending order the eigenvalues of a separable problem, whose modes have two mode numbers m and n. The
/// exact spectra of boxes, disks and spheres use it.
/// </summary>
internal static class SeparableSpectrum
{
    /// <summary>
    /// Returns the lowest values of eigenvalue(m, n) over m, n ≥ 0. The function must not decrease with either number,
    /// so that a priority queue needs to hold only the successors of the modes already taken.
    /// </summary>
    public static double[] Lowest(int count, Func<int, int, double> eigenvalue)
    {
        var frontier = new PriorityQueue<(int M, int N), double>([((0, 0), eigenvalue(0, 0))]);
        double[] lowest = new double[count];
        for (int k = 0; k < count; k++)
        {
            // The queue is never empty, since each mode that leaves it adds its successor.
            _ = frontier.TryDequeue(out var mode, out double value);
            lowest[k] = value;
            frontier.Enqueue((mode.M + 1, mode.N), eigenvalue(mode.M + 1, mode.N));
            if (mode.M == 0)
            {
                frontier.Enqueue((0, mode.N + 1), eigenvalue(0, mode.N + 1));
            }
        }

        return lowest;
    }
}
