using static System.FormattableString;

namespace KiteVerify.Problems;

/// <summary>
/// The monitors, the ring-down and the decay stop that a run is asked for. Making the plan refuses all that is wrong with them.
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
            throw new InputException(Invariant($"the decay is the share of the peak energy at which a run stops, such as 1e-8, but is {Decay}."));
        }

        Problem problem = run.Model.Problem;
        Fourier = problem.Monitors is { } monitors ? new(monitors, run, sources.Value) : null;
        RingDown = problem.RingDown is { } ringDown ? new(ringDown, run, sources.Value) : null;
    }

    public FourierPlan? Fourier { get; }

    public RingDownPlan? RingDown { get; }

    public double? Decay => run.Settings.Decay;

    /// <summary>The run is to stop on decay, but never can.</summary>
    public bool SourcesPreventStop => Decay is not null && sources.Value.QuietFrom >= run.Schedule.Steps;

    /// <summary>The error of the higher orders is too small to correct.</summary>
    public static LeapfrogDispersion DispersionOf(Simulation run) => new(run.Settings.Order == 2 ? run.Schedule.Step : 0);

    /// <summary>Refuses a frequency with fewer than four steps to its period, as one in the wrong unit has.</summary>
    public static void RequireResolved(double frequency, Simulation run, Origin origin)
    {
        double highest = 1 / (4 * run.Schedule.Step);
        string unit = run.Model.Scales.FrequencyUnit;
        if (!(frequency <= highest))
        {
            throw origin.Error(Invariant($"the frequency {frequency:G6} is above {highest:G6}, the highest that the time step resolves. ")
                + (unit.Length > 0 ? $"Frequencies are in {unit}." : "Without [units], a frequency is 1 over the vacuum wavelength."));
        }
    }

    /// <summary>Adds the observers to the run, after the one of its energy.</summary>
    public MonitorObservers Attach(EnergyObserver energy) => new(
        Fourier is null ? null : run.Add(new FourierObserver(Fourier, run)),
        RingDown is null ? null : run.Add(new RingDownObserver(RingDown, run)),
        Decay is { } share ? run.Add(new DecayStop(share, sources.Value.QuietFrom, energy)) : null);
}

/// <summary>Null for what was not asked for.</summary>
internal sealed record MonitorObservers(FourierObserver? Fourier, RingDownObserver? RingDown, DecayStop? Stop);
