namespace KiteVerify.Algebra.Search;

/// <summary>Which of some ascending values are nearest a target.</summary>
internal static class Nearest
{
    /// <summary>Where the nearest so many begin. Of two that are equally near, the lower wins.</summary>
    public static int First(List<double> values, int count, double target)
    {
        int first = 0;
        while (first + count < values.Count
            && values[first + count] - target < target - values[first] - 1e-11 * Math.Abs(target))
        {
            first++;
        }

        return first;
    }
}
