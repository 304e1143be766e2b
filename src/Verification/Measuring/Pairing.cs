namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Enumerable.Zip stops at the end of the shorter list, so a missing value goes unmeasured. These throw instead,
/// and also if there is no value at all.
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
