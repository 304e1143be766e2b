using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Studies;

/// <summary>
/// Analyses how one quantity of a convergence study behaves over the levels (the ever finer discretizations). It
/// assumes value = limit + C size^rate with a constant C, and estimates the rate, the limit and the error.
/// </summary>
internal sealed class Convergence
{
    // Differences below this share of the values say nothing about the discretization.
    private const double Rounding = 1e-12;

    // Three levels give only an estimate of the rate, so the error that follows from it gets a margin.
    private const double Margin = 1.25;

    // Two rates agree if they differ by less than this share.
    private const double SameRate = 0.15;

    // A rate is searched for between these bounds.
    private const double SlowestRate = 0.05;
    private const double FastestRate = 200;

    private readonly double[] sizes;
    private readonly double noise;

    /// <param name="name">The name of the quantity.</param>
    /// <param name="sizes">
    /// The size of each level, descending: the mesh size h, or 1 / (p + 1) for the order p. There are at least three.
    /// </param>
    /// <param name="values">The quantity's value on each level.</param>
    /// <param name="exact">The true value, if it is known.</param>
    public Convergence(string name, double[] sizes, double[] values, double? exact)
    {
        this.sizes = sizes;
        noise = Rounding * values.Select(Math.Abs).Aggregate(Math.Max);
        Name = name;
        Values = values;
        Exact = exact;
        (Limit, ErrorEstimate) = Extrapolate();
        Errors = [.. values.Select(value => Math.Abs(value - (exact ?? Limit)))];
        Rates = [.. Enumerable.Range(0, values.Length)
            .Select(level => exact is null ? RateOfChanges(level) : RateOfErrors(level))];
        Rate = exact is null
            ? Rates.LastOrDefault(double.IsFinite, double.NaN)
            : RateFit.Slope(sizes.Zip(Errors).Where(point => point.Second > noise).TakeLast(3));
    }

    public string Name { get; }

    public IReadOnlyList<double> Values { get; }

    public double? Exact { get; }

    /// <summary>The limit of the values by Richardson's extrapolation, or NaN if they do not settle.</summary>
    public double Limit { get; }

    /// <summary>The error of the last value as estimated from the values alone, or NaN if they do not settle.</summary>
    public double ErrorEstimate { get; }

    /// <summary>Whether the last two levels differ by rounding only.</summary>
    public bool ReachesRounding => Math.Abs(Values[^1] - Values[^2]) <= noise;

    /// <summary>The distance of each value from the exact one, or else from <see cref="Limit"/>.</summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>
    /// The rate observed up to each level. It is NaN where there are too few levels, or only rounding is left.
    /// </summary>
    public IReadOnlyList<double> Rates { get; }

    /// <summary>The rate over the last three levels that are above rounding.</summary>
    public double Rate { get; }

    private (double Limit, double Error) Extrapolate()
    {
        double last = Values[^1];
        double change = last - Values[^2];
        double rate = RateOfChanges(Values.Count - 1);
        if (ReachesRounding)
        {
            return (last, noise);
        }

        // By the assumed law, this much remains from the last value to the limit.
        double rest = change / (Math.Pow(sizes[^2] / sizes[^1], rate) - 1);
        bool oscillates = change * (Values[^2] - Values[^3]) < 0 && double.IsFinite(rate);

        // One lucky level can fake a high rate. It is trusted if the level before confirms it, or the
        // size has halved twice.
        double earlier = RateOfChanges(Values.Count - 2);
        bool trusted = !oscillates
            && (Values.Count > 3 ? Math.Abs(rate / earlier - 1) < SameRate : sizes[^2] >= 2 * sizes[^1]);
        double limit = oscillates ? last : last + rest;
        double error = Math.Max(Margin * Math.Abs(rest), trusted ? noise : Math.Abs(change));
        return (limit, error);
    }

    /// <summary>Returns the rate at which the error falls from the level before to this one.</summary>
    private double RateOfErrors(int level) => level > 0 && Math.Min(Errors[level - 1], Errors[level]) > noise
        ? RateFit.Slope([(sizes[level - 1], Errors[level - 1]), (sizes[level], Errors[level])])
        : double.NaN;

    /// <summary>
    /// Returns the rate for which the last two changes of C size^rate, up to this level, have the observed ratio. It is
    /// found by bisection and needs no exact value.
    /// </summary>
    private double RateOfChanges(int level)
    {
        if (level < 2 || Math.Abs(Values[level] - Values[level - 1]) <= noise)
        {
            return double.NaN;
        }

        double ratio = Math.Abs((Values[level - 1] - Values[level - 2]) / (Values[level] - Values[level - 1]));
        double Misfit(double rate) =>
            (Math.Pow(sizes[level - 2] / sizes[level - 1], rate) - 1)
                / (1 - Math.Pow(sizes[level] / sizes[level - 1], rate)) / ratio - 1;
        return Misfit(SlowestRate) < 0 && Misfit(FastestRate) > 0
            ? Bisection.FindRoot(Misfit, SlowestRate, FastestRate, 1e-9)
            : double.NaN;
    }
}
