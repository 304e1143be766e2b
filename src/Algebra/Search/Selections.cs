namespace KiteVerify.Algebra.Search;

/// <summary>Picks, from the ascending eigenpairs that a search has found, those that a request asks for.</summary>
internal static class Selections
{
    /// <summary>
    /// Returns <paramref name="count"/> consecutive pairs, from the index <paramref name="first"/> on.
    /// </summary>
    public static EigenSolution<T> Take<T>(this EigenSolution<T> pairs, int first, int count) => new(
        pairs.Values[first..(first + count)], pairs.Residuals[first..(first + count)],
        pairs.Vectors[first..(first + count)]);

    /// <summary>Returns the <paramref name="count"/> pairs whose eigenvalues are nearest to a target.</summary>
    public static EigenSolution<T> Nearest<T>(this EigenSolution<T> pairs, int count, double target) =>
        pairs.Take(Search.Nearest.First([.. pairs.Values], count, target), count);

    /// <summary>
    /// Returns the pairs whose eigenvalues lie in an interval. The ends are included, with an allowance for rounding.
    /// </summary>
    public static EigenSolution<T> Between<T>(this EigenSolution<T> pairs, double low, double high)
    {
        int first = Array.FindLastIndex(pairs.Values, value => value < low - 1e-12 * Math.Abs(low)) + 1;
        int end = Array.FindLastIndex(pairs.Values, value => value <= high + 1e-12 * Math.Abs(high)) + 1;
        return pairs.Take(first, end - first);
    }
}
