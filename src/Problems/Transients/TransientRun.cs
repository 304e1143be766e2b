using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Transients;

/// <summary>
/// A run under way, which moves only when it is told to. Its results have the same bits however it is cut into
/// advances. Under MPI every rank must make each call.
/// </summary>
public sealed class TransientRun : IDisposable
{
    private readonly List<double> rows = [];
    private readonly Simulation run;
    private readonly EnergyObserver energy;
    private readonly MonitorObservers monitors;
    private bool disposed;

    internal TransientRun(Problem problem, TimeSettings time, Backend backend)
    {
        run = new(Model.Create(problem, backend.Communicator.Size), time, backend);
        try
        {
            energy = run.Add(new EnergyObserver(EnergyObserver.DefaultCadence));
            run.Add(new ProbeObserver(run, ProbeObserver.DefaultCadence(run), row => rows.AddRange(row)));
            var plan = new MonitorPlan(run);
            Warnings = [.. plan.Warnings()];
            monitors = plan.Attach(energy);
            run.Start();
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    /// <summary>What is doubtful in the problem, known before the first step.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The steps taken so far.</summary>
    public long StepIndex => run.StepIndex;

    /// <summary>The steps to the end, unless the run stops earlier on decay.</summary>
    public long Steps => run.Schedule.Steps;

    /// <summary>The length of each step.</summary>
    public double Step => run.Schedule.Step;

    /// <summary>The present instant.</summary>
    public double Time => run.Time;

    /// <summary>The end is reached, or the energy has decayed as far as was asked.</summary>
    public bool IsFinished => run.IsFinished;

    private Simulation Live => disposed ? throw new ObjectDisposedException(nameof(TransientRun)) : run;

    /// <summary>Takes some steps, or fewer if the run finishes first.</summary>
    /// <exception cref="OperationCanceledException">
    /// Within 50 steps of the request. The run can go on from there.
    /// </exception>
    public void Advance(long steps = 1, CancellationToken cancel = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        Advance(StepIndex + Math.Min(steps, Steps - StepIndex), null, cancel);
    }

    /// <summary>A copy of the present fields, which outlives the run. With a Bloch vector, their real part.</summary>
    public FieldSnapshot Fields() => new(run.Model, CellFields.CopyOf(Live.Stepper), run.Communicator);

    /// <summary>
    /// The energy of the present fields; in the plane, per unit length along z. It costs about a step.
    /// </summary>
    public double Energy() => run.Model.Scales.Energy * Live.Stepper.MeasureEnergy().Field;

    /// <summary>Takes the remaining steps and gives the results.</summary>
    /// <param name="progress">Receives the share of the steps that is done, every 50 steps.</param>
    /// <exception cref="OperationCanceledException">
    /// Within 50 steps of the request. The run can go on from there.
    /// </exception>
    public Transient Finish(IProgress<double>? progress = null, CancellationToken cancel = default)
    {
        Advance(Steps, progress, cancel);
        return new(run, energy, monitors, rows, Warnings);
    }

    /// <summary>Frees the fields.</summary>
    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            run.Dispose();
        }
    }

    // Legs end where the energy needs the whole field anyway.
    private void Advance(long end, IProgress<double>? progress, CancellationToken cancel)
    {
        while (Live.StepIndex < end && !IsFinished)
        {
            if (run.Communicator.Max(cancel.IsCancellationRequested ? 1 : 0) > 0)
            {
                throw new OperationCanceledException(cancel);
            }

            run.Advance(Math.Min(end, (StepIndex / energy.Cadence + 1) * energy.Cadence), wholeField: true);
            progress?.Report((double)StepIndex / Steps);
        }

        energy.RequirePassive(run);
    }
}
