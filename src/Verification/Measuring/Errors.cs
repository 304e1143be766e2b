namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Measures of error between lists of numbers, for the checks of <c>kite verify</c>. So that no fault goes unseen,
/// lists of different length are infinitely far apart, and a NaN in a list makes the result NaN.
/// </summary>
internal static class Errors
{
    /// <summary>
    /// Returns the largest error. Unlike <c>Enumerable.Max</c>, it does not skip NaN. An empty list throws an
    /// exception.
    /// </summary>
    public static double Worst(this IEnumerable<double> errors) => errors.Aggregate(Math.Max);

    public static double Worst<T>(this IEnumerable<T> items, Func<T, double> error) => items.Select(error).Worst();

    /// <summary>Returns the largest absolute difference between corresponding entries.</summary>
    public static double Absolute(IReadOnlyList<double> measured, IReadOnlyList<double> expected) =>
        measured.Count == expected.Count
            ? measured.Zip(expected, (a, b) => Math.Abs(a - b)).Append(0).Worst()
            : double.PositiveInfinity;

    /// <summary>
    /// Returns the largest absolute difference, divided by the largest magnitude of an expected entry.
    /// </summary>
    public static double Relative(IReadOnlyList<double> measured, IReadOnlyList<double> expected)
    {
        double difference = Absolute(measured, expected);
        return difference == 0 ? 0 : difference / expected.Select(Math.Abs).Append(0).Worst();
    }

    /// <summary>
    /// Returns the largest relative error among ascending eigenvalues. Where zero is expected, the error is taken
    /// relative to the largest expected eigenvalue.
    /// </summary>
    public static double OfSpectrum(IReadOnlyList<double> measured, IReadOnlyList<double> expected) =>
        measured.Count == expected.Count
            ? measured.Zip(expected, (a, b) => a == b ? 0 : Math.Abs(a - b) / Math.Abs(b == 0 ? expected[^1] : b))
                .Append(0).Worst()
            : double.PositiveInfinity;
}
