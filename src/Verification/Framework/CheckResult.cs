namespace KiteVerify.Verification.Framework;

/// <summary>One measured figure against its limit.</summary>
public sealed record CheckResult
{
    internal CheckResult(string name, double measured, double limit, bool passed) =>
        (Name, Measured, Limit, Passed) = (name, measured, limit, passed);

    /// <summary>What was checked. The suite adds the backend in brackets.</summary>
    public string Name { get; internal init; }

    /// <summary>The worst figure, or NaN if a trial threw.</summary>
    public double Measured { get; }

    /// <summary>The last figure that passes.</summary>
    public double Limit { get; }

    /// <summary>The figure meets the limit.</summary>
    public bool Passed { get; }

    /// <summary>The limit is the least value that passes, as for a rate, instead of the greatest.</summary>
    public bool IsLowerLimit { get; internal init; }

    /// <summary>The case that gave the figure, or why there is none.</summary>
    public string? Detail { get; internal init; }

    internal string MeasuredText => Figure(Measured);

    internal string LimitText => $"{(IsLowerLimit ? ">=" : "<=")} {Figure(Limit)}";

    /// <summary>All of it in one line.</summary>
    public override string ToString() =>
        $"{(Passed ? "passed" : "FAILED")} {Name}: {MeasuredText}, limit {LimitText}"
        + (Detail is null ? "" : $" ({Detail})");

    /// <summary>Three digits, or two with an exponent.</summary>
    internal static string Figure(double value) =>
        value.ToString(value == 0 || Math.Abs(value) is >= 0.01 and < 999
            ? "G3"
            : "0.0e0", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Passes when measured ≤ limit, and so never for NaN.</summary>
    internal static CheckResult AtMost(string name, double measured, double limit) =>
        new(name, measured, limit, measured <= limit);

    /// <summary>Passes when measured ≥ limit, and so never for NaN.</summary>
    internal static CheckResult AtLeast(string name, double measured, double limit) =>
        new(name, measured, limit, measured >= limit) { IsLowerLimit = true };
}
