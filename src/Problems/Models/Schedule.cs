using System.Numerics;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The time steps of a run: their number and length, and the stability limit that they respect. Times are in the user's
/// units.
/// </summary>
/// <param name="End">The time at which the run ends.</param>
/// <param name="StableStep">The longest step that would be stable.</param>
internal sealed record Schedule(double End, long Steps, double Step, double StableStep)
{
    private const double MostSteps = 1e12;

    // An end that is a whole number of steps to this accuracy counts as one.
    private const double Slack = 1e-12;

    // A limit is printed to six digits, and its last bits depend on the processor.
    private const double LimitRounding = 1e-5;

    /// <summary>
    /// The cells that are stepped implicitly, in ascending order. <see cref="StableStep"/> is the limit of the other
    /// cells.
    /// </summary>
    public IReadOnlyList<int> ImplicitCells { get; init; } = [];

    /// <summary>The stability limit that the run would have without implicit cells.</summary>
    public double ExplicitLimit { get; init; } = StableStep;

    /// <summary>The factor by which the implicit cells reduce the number of steps.</summary>
    public double Gain => ImplicitCells.Count > 0 ? Step / ExplicitLimit : 1;

    /// <summary>Refuses the settings that can be seen to be wrong without knowing the stability limit.</summary>
    public static void Validate(TimeSettings time)
    {
        if (!(time.End >= 0 && double.IsFinite(time.End)))
        {
            throw new InputException(Invariant($"the end time must be finite and not negative, but is {time.End}."));
        }

        if (time.Step is { } step && !(step > 0))
        {
            throw time.StepOrigin.Error(Invariant($"the time step must be positive, but is {step}."));
        }

        if (time.Order is not (2 or 4 or 6))
        {
            throw time.OrderOrigin.Error($"the order in time must be 2, 4 or 6, but is {time.Order}.");
        }
    }

    /// <summary>Tells whether a step is longer than a limit, and not just that limit rounded up.</summary>
    public static bool Exceeds(double step, double limit) => step > (1 + LimitRounding) * limit;

    /// <summary>
    /// Chooses equal steps that reach the end time exactly. It refuses a given step that is unstable.
    /// </summary>
    /// <param name="longest">An upper bound for an automatic step, in the solver's units.</param>
    public static Schedule Plan(TimeSettings time, ITimeStepper stepper, Scales scales, double longest)
    {
        // There is no limit where nothing can oscillate.
        double limit = stepper.StableStep * scales.Time;
        double safe = Math.Min(stepper.SafeStep, longest) * scales.Time;
        double wanted = time.Step ?? (double.IsFinite(safe) ? safe : Math.Max(time.End, scales.Time));
        string Show(double value) => Invariant($"{value:G6} {scales.TimeUnit}").TrimEnd();
        if (Exceeds(wanted, limit))
        {
            throw time.StepOrigin.Error(
                $"the time step {Show(wanted)} is above the stability limit {Show(limit)}. "
                + "Lower it, or leave it out to step just under the limit.");
        }

        // Even a step that is only rounded up would grow without bound.
        wanted = Math.Min(wanted, limit);
        double steps = Math.Max(Math.Ceiling(time.End / wanted * (1 - Slack)), Math.Sign(time.End));
        if (steps > MostSteps)
        {
            throw time.StepOrigin.Error(
                $"reaching t = {Show(time.End)} in steps of {Show(wanted)} "
                + Invariant($"takes {steps:G3} steps; the limit is 1e12.")
                + (scales.TimeUnit.Length > 0 ? " With [units], times are in seconds." : ""));
        }

        steps = time.Step is null ? Align(steps, time) : steps;
        bool divides = steps == 0 || Math.Abs(steps * wanted - time.End) <= 1e-15 * time.End;
        return new(time.End, (long)steps, divides ? wanted : time.End / steps, limit)
        {
            ExplicitLimit = stepper.ExplicitLimit * scales.Time,
        };
    }

    public double TimeAt(long step) => step == Steps ? End : step * Step;

    /// <summary>Returns the whole number of steps nearest to a time interval, and at least one.</summary>
    public long StepsIn(double interval) => (long)Math.Clamp(Math.Round(interval / Step), 1, MostSteps);

    /// <summary>
    /// Raises the number of steps by up to a quarter, so that the outputs fall on the times that the user named. The
    /// result is a multiple of the number of output intervals, for each kind of output that this allowance can serve.
    /// </summary>
    private static double Align(double steps, TimeSettings time)
    {
        long parts = 1;
        foreach (double count in time.Intervals.Select(interval => time.End / interval))
        {
            if (count >= 0.5 && count <= steps && Math.Abs(count - Math.Round(count)) <= 1e-9 * count)
            {
                // This is the least common multiple of parts and count.
                double finer = parts
                    / (double)BigInteger.GreatestCommonDivisor(parts, (long)Math.Round(count)) * Math.Round(count);
                parts = Math.Ceiling(steps / finer) * finer <= 1.25 * steps ? (long)finer : parts;
            }
        }

        return Math.Ceiling(steps / parts) * parts;
    }
}
