namespace KiteVerify.Algebra.Search;

/// <summary>Selects from an ascending list of eigenvalues those that are nearest to a target.</summary>
internal static class Nearest
{
    /// <summary>
    /// Returns the index at which the <paramref name="count"/> nearest values begin. Of two that are equally near, the
    /// lower wins.
    /// </summary>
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
