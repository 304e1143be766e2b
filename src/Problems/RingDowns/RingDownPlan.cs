using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Runs;
using static System.FormattableString;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// Plans a ring-down, which finds resonances in a probe's signal after the sources are off. The plan says which signal
/// is fitted, from which step on, and how often it is sampled. The constructor refuses a request that the run cannot
/// meet.
/// </summary>
internal sealed class RingDownPlan
{
    private const double FewestPeriods = 2;

    public RingDownPlan(RingDown request, Simulation run, SourceActivity sources)
    {
        Request = request;
        var model = run.Model;
        var schedule = run.Schedule;
        var origin = request.Origin;
        IReadOnlyList<Probe> probes = model.Problem.Probes;
        if (probes.Count == 0 || !(request.Low >= 0 && request.Low < request.High)
            || request.Start is < 0 or double.NaN)
        {
            throw origin.Error(probes.Count == 0
                ? "a ring-down needs a probe. Add one under [[probes]], where the modes are strong."
                : "a ring-down needs a band with its low end first, and neither that nor its start may be negative.");
        }

        run.RequireResolved(request.High, origin);
        Probe =
            request.Probe is { } probe ? Names.IndexOf("probe", probe, probes.Select(known => known.Name), origin) : 0;
        Physics physics = model.Problem.Physics;
        Field =
            model.Fields[Names.IndexOf("field", request.Field ?? model.LeadingField.Name, physics.FieldNames, origin)];
        double start = request.Start ?? sources.QuietFrom * schedule.Step;
        double needed = Math.Max(FewestPeriods / request.High, 2 * HarmonicInversion.FewestSamples * schedule.Step);
        if (start >= schedule.End || start + needed > schedule.End)
        {
            throw origin.Error(request.Start is null && sources.QuietFrom >= schedule.Steps
                ? "a ring-down starts when the sources are off, but they act to the end. "
                    + "Use a pulse and a later end, or give start."
                : Invariant($"the ring-down starts at t = {start:G6} and needs the run to go on to ")
                    + Invariant($"{start + needed:G6} at the least. Give a later end."));
        }

        long steps = schedule.Steps - (long)(start / schedule.Step);
        Cadence = Math.Min(sources.Cadence(request.High), Math.Max(steps / (4 * HarmonicInversion.FewestSamples), 1));
        FirstStep = (long)Math.Ceiling(start / schedule.Step / Cadence) * Cadence;
    }

    public RingDown Request { get; }

    /// <summary>The index of the probe among the problem's probes.</summary>
    public int Probe { get; }

    public ScaledField Field { get; }

    /// <summary>The number of steps between samples.</summary>
    public long Cadence { get; }

    /// <summary>The step of the first sample, which is a multiple of the cadence.</summary>
    public long FirstStep { get; }
}
