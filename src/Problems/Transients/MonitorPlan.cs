using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.RingDowns;
using KiteVerify.Problems.Runs;
using static System.FormattableString;

namespace KiteVerify.Problems.Transients;

/// <summary>
/// Plans what a run in time measures besides its probes and energy: Fourier transforms (the monitors), the fit of
/// resonances to a probe's signal (the ring-down), and the early stop once the energy has decayed. The constructor
/// refuses any of these requests that is invalid, before the first step.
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

    /// <summary>The plan of the Fourier transforms, or null if the problem has no monitors.</summary>
    public FourierPlan? Fourier { get; }

    /// <summary>The plan of the ring-down, or null if the problem asks for none.</summary>
    public RingDownPlan? RingDown { get; }

    /// <summary>The share of the peak energy at which the run stops, or null if it goes on to the end.</summary>
    public double? Decay => run.Settings.Decay;

    /// <summary>Returns all warnings that are known before the run starts.</summary>
    public IEnumerable<string> Warnings()
    {
        IEnumerable<string> advice = Advice.ForRun(run.Model, run.Settings);
        return Decay is not null && sources.Value.QuietFrom >= run.Schedule.Steps
            ? advice.Append("the sources act to the end, so the run cannot stop on decay. Use a pulse, or a later end.")
            : advice;
    }

    /// <summary>Adds the planned observers to the run, which must already have the observer of its energy.</summary>
    public MonitorObservers Attach(EnergyObserver energy) => new(
        Fourier is null ? null : run.Add(new FourierObserver(Fourier, run)),
        RingDown is null ? null : run.Add(new RingDownObserver(RingDown, run)),
        Decay is { } share ? run.Add(new DecayStop(share, sources.Value.QuietFrom, energy)) : null)
    {
        WholeField = Fourier?.Monitors.WholeField.Count > 0 ? run.Add(new WholeFieldObserver(Fourier, run)) : null,
    };
}

/// <summary>
/// The observers that a <see cref="MonitorPlan"/> added to a run. Each is null if it was not asked for.
/// </summary>
internal sealed record MonitorObservers(FourierObserver? Fourier, RingDownObserver? RingDown, DecayStop? Stop)
{
    public WholeFieldObserver? WholeField { get; init; }
}
