namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [eigen] table of a case file, which says what <c>kite eigen</c> looks for: the lowest
/// eigenvalues, those near a target or in an interval, or the resonances near a frequency.
/// </summary>
internal static class EigenKeys
{
    public const int DefaultCount = 10;

    public static Key<int> Count { get; } =
        new("count", Kinds.Whole(1),
            "How many eigenvalues, zero modes included. Absent: 10, or all if there are fewer.");

    public static Key<double> Near { get; } =
        new("near", Kinds.Number, "Takes those nearest to this eigenvalue in place of the lowest.");

    public static Key<double> Frequency { get; } = new(
        "frequency", Kinds.Positive,
        "Takes the modes nearest to it, with their Q. The problem may be open, lossy or dispersive.");

    public static Key<Point> Interval { get; } =
        new("interval", Kinds.Pair("[low, high]", Kinds.Number),
            "Takes all eigenvalues in it, in place of `count` and `near`.");

    public static Key<FieldKind> Form { get; } = new(
        "form",
        Kinds.Choice(("scalar", FieldKind.Magnetic), ("vector", FieldKind.Electric)),
        "The field that the eigenproblem is posed for. The vector form has no zero modes.")
    { Default = "scalar" };

    public static Key<CaseTable> Table { get; } =
        new("eigen", Tables.Single(Count, Near, Frequency, Interval, Form), "What `kite eigen` looks for.");

    public static EigenRequest Read(CaseTable table)
    {
        int count = table.Number(Count) ?? DefaultCount;
        EigenRequest request = table.Has(Interval) ? ReadInterval(table)
            : table.Number(Near) is { } target ? new NearestEigenvalues(count, target)
            : new LowestEigenvalues(count);
        return request with { Form = table.Get(Form), FewerWillDo = !table.Has(Count) };
    }

    /// <summary>
    /// Returns how many resonances are sought and near which frequency, or null if [eigen] gives no frequency.
    /// </summary>
    public static (int Count, double Frequency)? ReadResonances(CaseTable root)
    {
        CaseTable table = root.Table(Table);
        return table.Has(Frequency) && table.OneOf(Frequency, Near, Interval) == Frequency
            ? (table.Number(Count) ?? DefaultCount, table.Get(Frequency))
            : null;
    }

    private static EigenvaluesInInterval ReadInterval(CaseTable table)
    {
        // This call refuses a count or a target beside the interval.
        table.OneOf(Interval, Count, Near);
        var (low, high) = table.Get(Interval);
        return low <= high
            ? new(low, high)
            : throw table.OriginOf(Interval).Error("the interval must have its low end first.");
    }
}
