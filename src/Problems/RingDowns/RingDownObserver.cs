using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// Carries out a ring-down during a run in time: it records one field component at one probe at even intervals, and
/// afterwards fits damped oscillations to that signal to find the resonances.
/// </summary>
internal sealed class RingDownObserver(RingDownPlan plan, Simulation run) : IRunObserver
{
    // This many samples take 32 MB. Later samples are not kept.
    private const int MostSamples = 1 << 22;

    private readonly FieldSampler sampler = new(run.Discretization, [run.Model.ProbePlaces[plan.Probe]]);
    private readonly List<double> samples = [];
    private long firstStep = plan.FirstStep;

    public string Name => "ringdown";

    public long Cadence { get; private set; } = plan.Cadence;

    public IEnumerable<int> WatchedCells => sampler.Cells;

    public RingDownPlan Plan => plan;

    /// <summary>The time of the first sample.</summary>
    public double Start => run.Schedule.TimeAt(firstStep);

    private bool HasEnoughSamples => samples.Count >= HarmonicInversion.FewestSamples;

    public void Sample(Simulation run)
    {
        if (run.StepIndex >= firstStep && run.StepIndex % Cadence == 0 && samples.Count < MostSamples)
        {
            FieldValue value = default;
            sampler.Sample(run.Stepper, run.Communicator, new(ref value));

            // With a Bloch vector the field is complex, and Re(exp(−i) × field) is recorded. Symmetry often makes a
            // mode purely real or purely imaginary at a probe, but never hides it at this phase.
            double sample = plan.Field.Of(value);
            if (run.Stepper.Imaginary is { } imaginary)
            {
                sampler.Sample(imaginary, run.Communicator, new(ref value));
                sample = Math.Cos(1) * sample + Math.Sin(1) * plan.Field.Of(value);
            }

            samples.Add(sample);
        }
    }

    /// <summary>
    /// Fits the resonances. The shift that leapfrog's time step gives to each frequency is taken out, so the
    /// frequencies are those of the equations.
    /// </summary>
    public RingDownFit Fit()
    {
        LeapfrogDispersion dispersion = LeapfrogDispersion.Of(run);
        double Stepped(double frequency) => dispersion.Stepped(Math.Tau * frequency) / Math.Tau;

        // The correction is exact without losses. With losses, the decay rate keeps this error from the time step.
        double Residue(Line line) => line.DecayRate * Math.Pow(line.Omega.Magnitude * dispersion.Step, 2) / 4;
        ReadOnlySpan<double> signal = CollectionsMarshal.AsSpan(samples);
        double interval = Cadence * run.Schedule.Step;
        double low = Stepped(plan.Request.Low);
        double high = Stepped(plan.Request.High);
        List<Line> lines = HarmonicInversion.Find(signal, interval, low, high);
        return new(
            [.. lines.Select(line =>
                new Resonance(new(dispersion.Exact(line.Omega), line.Amplitude, line.Error + Residue(line))))],
            HasEnoughSamples,
            HasEnoughSamples ? Leftover.Find(signal, interval, low, high, lines) : null,
            run.Model.Scales.FrequencyUnit);
    }

    public void Save(BinaryWriter state)
    {
        state.Write(Cadence);
        state.Write(firstStep);
        state.Write(samples.Count);
        foreach (double sample in samples)
        {
            state.Write(sample);
        }
    }

    public void Load(BinaryReader state)
    {
        Cadence = state.ReadInt64();
        firstStep = state.ReadInt64();
        for (int count = state.ReadInt32(); count > 0; count--)
        {
            samples.Add(state.ReadDouble());
        }
    }
}
