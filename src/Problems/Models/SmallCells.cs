using KiteVerify.CellMethod.Implicit;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Chooses a run's implicit cells, and with them its step. They lower a frequency ω by the share (ω τ)² s / 8, where s
/// is their share of its mode's energy. That is about leapfrog's own error, so it matters only where that is taken out.
/// </summary>
internal sealed class SmallCells
{
    /// <summary>What a run can tell of a frequency, however good its mesh.</summary>
    private const double LeastError = 3e-7;

    /// <summary>The share of the mesh's error that they are planned to add.</summary>
    private const double Planned = 0.5;

    private readonly Model model;
    private readonly TimeSettings time;

    public SmallCells(Model model, TimeSettings time)
    {
        (this.model, this.time) = (model, time);
        Problem problem = model.Problem;
        bool corrected = problem.Monitors is { } monitors && (monitors.CorrectDispersion || problem.Ports.Count > 0);
        Frequency = problem.RingDown?.High ?? 0;
        if (corrected)
        {
            Frequency = problem.Monitors!.Frequencies.Concat(problem.Monitors.WholeField).Append(Frequency).Max();
        }
    }

    /// <summary>The highest at which the run takes out leapfrog's dispersion, or 0. In the user's units.</summary>
    public double Frequency { get; }

    private bool AreWanted => time.ImplicitCells && model.Problem.Rules != Rules.Format1 && model.Mesh.Dimension == 2;

    private string? Obstacle =>
        !time.IsLeapfrog ? "time order 2"
        : !ImplicitCells.Suit(model.Element) ? "the standard spaces in the mirror basis"
        : null;

    private CellRanking Ranking => field ??= new(model.System, model.Problem.Order);

    private double Omega => Math.Tau * Frequency * model.Scales.Time;

    private double Tolerance => Math.Max(Ranking.MeshError(Omega), LeastError);

    /// <summary>The stepper and its steps. Collective.</summary>
    /// <param name="build">Makes a stepper with these implicit cells.</param>
    public (ITimeStepper Stepper, Schedule Schedule) Plan(Func<int[], ITimeStepper> build)
    {
        bool allowed = AreWanted && Obstacle is null;
        var (count, longest) = allowed && time.Step is null ? Cheapest() : (0, double.PositiveInfinity);
        int[] cells = count > 0 ? Ranking.First(count) : [];
        ITimeStepper stepper = build(cells);

        // The ranking only estimates the limit, so a given step may need more cells than it first suggests.
        double step = time.Step / model.Scales.Time ?? 0;
        while (allowed && Schedule.Exceeds(step, count == 0 ? stepper.StableStep : stepper.SafeStep)
            && count < Ranking.Most)
        {
            double aim = count == 0 ? step : 1.02 * Ranking.Step(count) * step / stepper.SafeStep;
            count = Math.Clamp(Ranking.Before(aim), Ranking.After(count), Ranking.Most);
            stepper.Dispose();
            stepper = build(cells = Ranking.First(count));
        }

        try
        {
            return (stepper, Schedule.Plan(time, stepper, model.Scales, longest) with { ImplicitCells = cells });
        }
        catch (InputException)
        {
            stepper.Dispose();
            throw;
        }
    }

    /// <summary>Says so if implicit cells would have paid, but the run cannot have them.</summary>
    public string? Missed() => AreWanted && Obstacle is { } needed && Cheapest() is ( > 0 and int count, double longest)
        ? Invariant($"{count} small cells shorten the step about ")
            + Invariant($"{Math.Min(Ranking.Step(count), longest) / Ranking.Step(0):F0} times. ")
            + $"With {needed} they would be implicit, and would not."
        : null;

    /// <summary>The share by which they lower <see cref="Frequency"/> if they hold this share of the energy.</summary>
    public double Shift(double step, double share) => Math.Pow(Math.Tau * Frequency * step, 2) * share / 8;

    /// <summary>A warning if the share that a run has measured makes their error pass the mesh's.</summary>
    public IEnumerable<string> Warnings(double step, double share)
    {
        double shift = Shift(step, share);
        if (!(shift > 0 && shift > Tolerance))
        {
            return [];
        }

        string shorter = Invariant($"{step * Math.Sqrt(Planned * Tolerance / shift):0.0e+00}");
        return
        [
            Invariant($"the implicit cells held {100 * share:G2}% of the energy, which lowers frequencies by up to ")
            + Invariant($"{shift:0.0e+00} of themselves, while the mesh is good to about {Tolerance:0.0e+00}. ")
            + $"If that matters, give step = {shorter} under [time].",
        ];
    }

    private (int Count, double LongestStep) Cheapest() => Ranking.Most == 0
        ? (0, double.PositiveInfinity)
        : Ranking.Cheapest(time.End / model.Scales.Time, 8 * Planned * Tolerance / (Omega * Omega));
}
