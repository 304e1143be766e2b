using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.RingDowns;
using KiteVerify.Problems.Runs;
using static System.FormattableString;

namespace KiteVerify.Problems.Transients;

/// <summary>
/// The monitors, the ring-down and the decay stop that a run is asked for. Making the plan refuses all
/// that is wrong with them.
/// </summary>
internal sealed class MonitorPlan
{
    private readonly Simulation run;
    private readonly Lazy<SourceActivity> sources;

    public MonitorPlan(Simulation run)
    {
        this.run = run;
        sources = new(() => new(run.Model, run.Schedule));
        if (Decay is not (null or (> 0 and < 1)))
        {
            throw new InputException(Invariant(
                $"the decay is the share of the peak energy at which a run stops, such as 1e-8, but is {Decay}."));
        }

        Problem problem = run.Model.Problem;
        Fourier = problem.Monitors is { } monitors ? new(monitors, run, sources.Value) : null;
        RingDown = problem.RingDown is { } ringDown ? new(ringDown, run, sources.Value) : null;
    }

    public FourierPlan? Fourier { get; }

    public RingDownPlan? RingDown { get; }

    public double? Decay => run.Settings.Decay;

    /// <summary>All that is doubtful before the run starts.</summary>
    public IEnumerable<string> Warnings()
    {
        IEnumerable<string> advice = Advice.ForRun(run.Model, run.Settings);
        return Decay is not null && sources.Value.QuietFrom >= run.Schedule.Steps
            ? advice.Append("the sources act to the end, so the run cannot stop on decay. Use a pulse, or a later end.")
            : advice;
    }

    /// <summary>Adds the observers to the run, after the one of its energy.</summary>
    public MonitorObservers Attach(EnergyObserver energy) => new(
        Fourier is null ? null : run.Add(new FourierObserver(Fourier, run)),
        RingDown is null ? null : run.Add(new RingDownObserver(RingDown, run)),
        Decay is { } share ? run.Add(new DecayStop(share, sources.Value.QuietFrom, energy)) : null)
    {
        WholeField = Fourier?.Monitors.WholeField.Count > 0 ? run.Add(new WholeFieldObserver(Fourier, run)) : null,
    };
}

/// <summary>Null for what was not asked for.</summary>
internal sealed record MonitorObservers(FourierObserver? Fourier, RingDownObserver? RingDown, DecayStop? Stop)
{
    public WholeFieldObserver? WholeField { get; init; }
}
