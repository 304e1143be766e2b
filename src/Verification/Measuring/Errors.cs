namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Distances between lists of numbers. Lists of different length are infinitely far apart, and a NaN is never lost.
/// </summary>
internal static class Errors
{
    /// <summary>Unlike Enumerable.Max, which skips NaN. Throws if there is nothing to measure.</summary>
    public static double Worst(this IEnumerable<double> errors) => errors.Aggregate(Math.Max);

    public static double Worst<T>(this IEnumerable<T> items, Func<T, double> error) => items.Select(error).Worst();

    public static double Absolute(IReadOnlyList<double> measured, IReadOnlyList<double> expected) =>
        measured.Count == expected.Count
            ? measured.Zip(expected, (a, b) => Math.Abs(a - b)).Append(0).Worst()
            : double.PositiveInfinity;

    /// <summary>The largest difference over the largest expected entry.</summary>
    public static double Relative(IReadOnlyList<double> measured, IReadOnlyList<double> expected) =>
        Absolute(measured, expected) is var difference && difference == 0
            ? 0
            : difference / expected.Select(Math.Abs).Append(0).Worst();

    /// <summary>The largest relative error of an eigenvalue. Zero modes are measured against the largest one.</summary>
    public static double OfSpectrum(IReadOnlyList<double> measured, IReadOnlyList<double> expected) =>
        measured.Count == expected.Count
            ? measured.Zip(expected, (a, b) => a == b ? 0 : Math.Abs(a - b) / Math.Abs(b == 0 ? expected[^1] : b))
                .Append(0).Worst()
            : double.PositiveInfinity;
}
