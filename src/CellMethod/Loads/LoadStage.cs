using KiteVerify.CellMethod.Integrators;

namespace KiteVerify.CellMethod.Loads;

/// <summary>What the loads of one field need to know about the update in progress.</summary>
internal sealed class LoadStage(Source[] sources)
{
    /// <summary>By source: a separable one's signal.</summary>
    public double[] Amplitudes { get; } = new double[sources.Length];

    public double Step { get; private set; }

    /// <summary>The share of the new value in the losses' argument, as the inverse mass implies it.</summary>
    public double Implicitness { get; private set; }

    public WorkSplit Split { get; private set; }

    public TimeSample[] Samples { get; private set; } = [];

    private long StepIndex { get; set; }

    private double TimeStep { get; set; }

    public void Prepare(long stepIndex, double timeStep, double share, TimeSample[] samples, WorkSplit split)
    {
        (StepIndex, TimeStep, Step, Implicitness, Samples, Split) =
            (stepIndex, timeStep, share * timeStep, 0.5 / share, samples, split);
        for (int i = 0; i < sources.Length; i++)
        {
            Amplitudes[i] = 0;
            for (int j = 0; j < samples.Length && sources[i] is SeparableSource separable; j++)
            {
                double signal = separable.Signal(Time(samples[j]));
                RequireFinite(signal, separable);
                Amplitudes[i] += samples[j].Weight * signal;
            }
        }
    }

    public double Time(TimeSample sample) => (StepIndex + sample.Offset) * TimeStep;

    public void RequireFinite(double value, Source source)
    {
        if (!double.IsFinite(value))
        {
            throw new ComputationException(
                $"The run turned non-finite at step {StepIndex + 1}: {source.Name} has no finite value there. "
                + "Check its formula.");
        }
    }
}
