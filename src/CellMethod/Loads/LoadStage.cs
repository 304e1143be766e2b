using KiteVerify.CellMethod.Integrators;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// What the loads (sources and losses) of one field need to know about the update in progress. A time step consists of
/// one or more such updates, or stages. The stepper calls <see cref="Prepare"/> before each, and the loads of all cells
/// then read the result.
/// </summary>
internal sealed class LoadStage(Source[] sources)
{
    /// <summary>
    /// For each source of the form shape(x) × signal(t), its signal in this update. Other sources have zero.
    /// </summary>
    public double[] Amplitudes { get; } = new double[sources.Length];

    /// <summary>The length of this update, which is a share of the time step.</summary>
    public double Step { get; private set; }

    /// <summary>
    /// The weight of the new field in the mean of old and new on which the losses act. The inverse mass always holds
    /// half a time step of the losses, so this is ½ for an update of a whole step.
    /// </summary>
    public double Implicitness { get; private set; }

    /// <summary>How this update's work enters the energy balance.</summary>
    public WorkSplit Split { get; private set; }

    /// <summary>The times within the step at which sources are evaluated, with their weights.</summary>
    public TimeSample[] Samples { get; private set; } = [];

    private long StepIndex { get; set; }

    private double TimeStep { get; set; }

    /// <summary>
    /// Describes the next update, of length share × timeStep, and evaluates the sources' signals for it.
    /// </summary>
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

    /// <summary>Returns the time at which a sample is taken.</summary>
    public double Time(TimeSample sample) => (StepIndex + sample.Offset) * TimeStep;

    /// <summary>Stops the run with a message that names the source, if its value is not finite.</summary>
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
