using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Transients;

/// <summary>
/// A run in time that the caller steps. Get one from <see cref="Transient.Start"/>, call <c>Advance</c> and look at the
/// fields as often as you like, then call <see cref="Finish"/> for the results. The results have the same bits however
/// the steps are divided among the calls. Under MPI every rank must make each call.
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

    /// <summary>Warnings about what is doubtful in the problem, as known before the first step.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The number of steps taken so far.</summary>
    public long StepIndex => run.StepIndex;

    /// <summary>The number of steps in the whole run, unless it stops earlier because the energy has decayed.</summary>
    public long Steps => run.Schedule.Steps;

    /// <summary>The length of each step, in the problem's units.</summary>
    public double Step => run.Schedule.Step;

    /// <summary>The present time, in the problem's units.</summary>
    public double Time => run.Time;

    /// <summary>Whether the end is reached, or the energy has decayed as far as the settings ask.</summary>
    public bool IsFinished => run.IsFinished;

    private Simulation Live => disposed ? throw new ObjectDisposedException(nameof(TransientRun)) : run;

    /// <summary>Takes the given number of steps, or fewer if the run finishes first.</summary>
    /// <exception cref="OperationCanceledException">
    /// Cancellation was requested. The run stops within 50 steps of the request, and can go on from there.
    /// </exception>
    public void Advance(long steps = 1, CancellationToken cancel = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        Advance(StepIndex + Math.Min(steps, Steps - StepIndex), null, cancel);
    }

    /// <summary>
    /// Returns a copy of the present fields, which stays valid after the run is disposed. With a Bloch vector the
    /// fields are complex, and this is their real part.
    /// </summary>
    public FieldSnapshot Fields() => new(run.Model, CellFields.CopyOf(Live.Stepper), run.Communicator);

    /// <summary>
    /// Returns the energy of the present fields; in the plane, per unit length along z. The call costs about one step.
    /// </summary>
    public double Energy() => run.Model.Scales.Energy * Live.Stepper.MeasureEnergy().Field;

    /// <summary>Takes the remaining steps and returns the results.</summary>
    /// <param name="progress">Receives the share of the steps that is done, every 50 steps.</param>
    /// <exception cref="OperationCanceledException">
    /// Cancellation was requested. The run stops within 50 steps of the request, and can go on from there.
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

    /// <summary>
    /// Steps up to the step <paramref name="end"/>. It pauses for progress and cancellation at the samples of the
    /// energy, where the whole field is needed anyway.
    /// </summary>
    private void Advance(long end, IProgress<double>? progress, CancellationToken cancel)
    {
        while (Live.StepIndex < end && !IsFinished)
        {
            // All ranks stop if any one of them was asked to.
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
