using KiteVerify.CellMethod.Implicit;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Chooses which of a mesh's smallest cells a run steps implicitly, so that they do not limit the time step τ, and with
/// them chooses τ.
/// </summary>
/// <remarks>
/// Implicit cells lower an angular frequency ω by the fraction (ω τ)² s / 8, where s is their share of the mode's
/// energy. That is about leapfrog's own error, so it matters only in runs that correct for leapfrog's error: those with
/// a ring-down, ports or <c>correct_dispersion</c>.
/// </remarks>
internal sealed class SmallCells
{
    /// <summary>
    /// The smallest relative error with which a run can measure a frequency, however good its mesh is.
    /// </summary>
    private const double LeastError = 3e-7;

    /// <summary>The error that the implicit cells are planned to add, as a fraction of the mesh's own error.</summary>
    private const double Planned = 0.5;

    private readonly Model model;
    private readonly TimeSettings time;

    public SmallCells(Model model, TimeSettings time)
    {
        this.model = model;
        this.time = time;
        Problem problem = model.Problem;
        bool corrected = problem.Monitors is { } monitors && (monitors.CorrectDispersion || problem.Ports.Count > 0);
        Frequency = problem.RingDown?.High ?? 0;
        if (corrected)
        {
            Frequency = problem.Monitors!.Frequencies.Concat(problem.Monitors.WholeField).Append(Frequency).Max();
        }
    }

    /// <summary>
    /// The highest frequency at which the run corrects for leapfrog's dispersion, in the user's units, or 0.
    /// </summary>
    public double Frequency { get; }

    private bool AreWanted => time.ImplicitCells && model.Problem.Rules != Rules.Format1 && model.Mesh.Dimension == 2;

    /// <summary>The setting that implicit cells need and this run lacks, in words for a message, or null.</summary>
    private string? Obstacle =>
        !time.IsLeapfrog ? "time order 2"
        : !ImplicitCells.Suit(model.Element) ? "the standard spaces in the mirror basis"
        : null;

    private CellRanking Ranking => field ??= new(model.System, model.Problem.Order);

    private double Omega => Math.Tau * Frequency * model.Scales.Time;

    /// <summary>
    /// The relative error of a frequency that the mesh is estimated to cause at <see cref="Frequency"/>.
    /// </summary>
    private double Tolerance => Math.Max(Ranking.MeshError(Omega), LeastError);

    /// <summary>
    /// Chooses the implicit cells, and returns the stepper with its schedule. Every MPI rank must call this.
    /// </summary>
    /// <param name="build">Makes a stepper in which the given cells are implicit.</param>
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
            cells = Ranking.First(count);
            stepper = build(cells);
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

    /// <summary>
    /// Returns a note if implicit cells would have paid but the run cannot have them, and otherwise null.
    /// </summary>
    public string? Missed()
    {
        if (!AreWanted || Obstacle is not { } needed)
        {
            return null;
        }

        var (count, longest) = Cheapest();
        if (count <= 0)
        {
            return null;
        }

        double gain = Math.Min(Ranking.Step(count), longest) / Ranking.Step(0);
        return Invariant($"{count} small cells shorten the step about {gain:F0} times. ")
            + $"With {needed} they would be implicit, and would not.";
    }

    /// <summary>
    /// Returns the fraction by which the implicit cells lower <see cref="Frequency"/>, if they hold this share of the
    /// energy. The step is in the user's units.
    /// </summary>
    public double Shift(double step, double share) => Math.Pow(Math.Tau * Frequency * step, 2) * share / 8;

    /// <summary>
    /// Returns a warning if, with the share of the energy that a run has measured, the error of the implicit cells
    /// exceeds that of the mesh.
    /// </summary>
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

    /// <summary>
    /// Returns the number of implicit cells that makes the run cheapest, and the longest step that their error allows.
    /// </summary>
    private (int Count, double LongestStep) Cheapest() => Ranking.Most == 0
        ? (0, double.PositiveInfinity)
        : Ranking.Cheapest(time.End / model.Scales.Time, 8 * Planned * Tolerance / (Omega * Omega));
}
