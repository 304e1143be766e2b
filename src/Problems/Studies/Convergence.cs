using MathNet.Numerics.RootFinding;

namespace KiteVerify.Problems.Studies;

/// <summary>One quantity over the levels of a study, read as value = limit + C size^rate.</summary>
internal sealed class Convergence
{
    // Differences below this share of the values say nothing about the discretization.
    private const double Rounding = 1e-12;

    // Three levels give only an estimate of the rate, so the error that follows from it gets a margin.
    private const double Margin = 1.25;

    private const double SameRate = 0.15;
    private const double SlowestRate = 0.05;
    private const double FastestRate = 200;

    private readonly double[] sizes;
    private readonly double noise;

    /// <param name="name">Of the quantity.</param>
    /// <param name="sizes">Descending: h, or 1 / (p + 1). At least three.</param>
    /// <param name="values">By level.</param>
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

    /// <summary>Where the values are heading, by Richardson's extrapolation. NaN if they do not settle.</summary>
    public double Limit { get; }

    /// <summary>Of the last value, from the values alone. NaN if they do not settle.</summary>
    public double ErrorEstimate { get; }

    /// <summary>The last two levels differ by rounding only.</summary>
    public bool ReachesRounding => Math.Abs(Values[^1] - Values[^2]) <= noise;

    /// <summary>The distance of each value from the exact one, or else from <see cref="Limit"/>.</summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>The rate up to each level; NaN where there are too few levels, or only rounding is left.</summary>
    public IReadOnlyList<double> Rates { get; }

    /// <summary>Over the last three levels that are above rounding.</summary>
    public double Rate { get; }

    private (double Limit, double Error) Extrapolate()
    {
        double last = Values[^1], change = last - Values[^2], rate = RateOfChanges(Values.Count - 1);
        if (ReachesRounding)
        {
            return (last, noise);
        }

        double rest = change / (Math.Pow(sizes[^2] / sizes[^1], rate) - 1);
        bool oscillates = change * (Values[^2] - Values[^3]) < 0 && double.IsFinite(rate);

        // One lucky level can fake a high rate. It is trusted if the level before confirms it, or the
        // size has halved twice.
        double earlier = RateOfChanges(Values.Count - 2);
        bool trusted = !oscillates
            && (Values.Count > 3 ? Math.Abs(rate / earlier - 1) < SameRate : sizes[^2] >= 2 * sizes[^1]);
        return (oscillates ? last : last + rest, Math.Max(Margin * Math.Abs(rest), trusted ? noise : Math.Abs(change)));
    }

    private double RateOfErrors(int level) => level > 0 && Math.Min(Errors[level - 1], Errors[level]) > noise
        ? RateFit.Slope([(sizes[level - 1], Errors[level - 1]), (sizes[level], Errors[level])])
        : double.NaN;

    // The rate at which the last two changes of C size^rate have the observed ratio.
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
