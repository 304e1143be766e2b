namespace KiteVerify.Verification.Framework;

/// <summary>
/// The outcome of one check of <c>kite verify</c> or <c>kite compare</c>: a measured figure, such as an error or a rate
/// of convergence, and the limit that the figure must meet.
/// </summary>
public sealed record CheckResult
{
    internal CheckResult(string name, double measured, double limit, bool passed)
    {
        Name = name;
        Measured = measured;
        Limit = limit;
        Passed = passed;
    }

    /// <summary>What was checked. The suite adds the backend in brackets.</summary>
    public string Name { get; internal init; }

    /// <summary>The worst figure among the check's trials (test cases), or NaN if a trial threw an exception.</summary>
    public double Measured { get; }

    /// <summary>The greatest figure that passes, or the least if <c>IsLowerLimit</c> is true.</summary>
    public double Limit { get; }

    /// <summary>Whether the figure meets the limit.</summary>
    public bool Passed { get; }

    /// <summary>Whether the limit is the least value that passes, as for a rate, instead of the greatest.</summary>
    public bool IsLowerLimit { get; internal init; }

    /// <summary>The case that gave the figure, or the reason why there is no figure.</summary>
    public string? Detail { get; internal init; }

    internal string MeasuredText => Figure(Measured);

    internal string LimitText => $"{(IsLowerLimit ? ">=" : "<=")} {Figure(Limit)}";

    /// <summary>Returns the outcome, the name, the figure, the limit and the detail in one line.</summary>
    public override string ToString() =>
        $"{(Passed ? "passed" : "FAILED")} {Name}: {MeasuredText}, limit {LimitText}"
        + (Detail is null ? "" : $" ({Detail})");

    /// <summary>Formats a number with three digits, or with two and an exponent if it is very small or large.</summary>
    internal static string Figure(double value)
    {
        string format = value == 0 || Math.Abs(value) is >= 0.01 and < 999 ? "G3" : "0.0e0";
        return value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
    }

    /// <summary>Returns a result that passes when measured ≤ limit. NaN never passes.</summary>
    internal static CheckResult AtMost(string name, double measured, double limit) =>
        new(name, measured, limit, measured <= limit);

    /// <summary>Returns a result that passes when measured ≥ limit. NaN never passes.</summary>
    internal static CheckResult AtLeast(string name, double measured, double limit) =>
        new(name, measured, limit, measured >= limit) { IsLowerLimit = true };
}
