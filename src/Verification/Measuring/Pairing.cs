namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Pairs up measured and expected values for the checks. <c>Enumerable.Zip</c> stops at the end of the shorter list, so
/// a missing value would go unnoticed. These methods throw an exception if the lengths differ or the lists are empty.
/// </summary>
internal static class Pairing
{
    public static (TA First, TB Second)[] ZipExactly<TA, TB>(this IEnumerable<TA> first, IEnumerable<TB> second)
    {
        TA[] left = [.. first];
        TB[] right = [.. second];
        return left.Length == right.Length && left.Length > 0
            ? [.. left.Zip(right)]
            : throw new ComputationException($"{left.Length} values cannot be compared with {right.Length}.");
    }

    public static IEnumerable<TResult> ZipExactly<TA, TB, TResult>(
        this IEnumerable<TA> first, IEnumerable<TB> second, Func<TA, TB, TResult> combine) =>
        first.ZipExactly(second).Select(pair => combine(pair.First, pair.Second));

    public static IEnumerable<(TA First, TB Second, TC Third)> ZipExactly<TA, TB, TC>(
        this IEnumerable<TA> first, IEnumerable<TB> second, IEnumerable<TC> third) =>
        first.ZipExactly(second).ZipExactly(third, (pair, last) => (pair.First, pair.Second, last));
}
