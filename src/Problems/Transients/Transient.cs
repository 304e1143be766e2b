using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Transients;

namespace KiteVerify.Problems;

/// <summary>
/// A finished run in time, with its probes' signals in memory. All values are in the problem's units.
/// </summary>
public sealed class Transient
{
    private readonly List<double> rows;
    private readonly int width;
    private readonly Problem problem;

    internal Transient(
        Simulation run, EnergyObserver energy, MonitorObservers monitors, List<double> rows, IEnumerable<string> advice)
    {
        (problem, this.rows) = (run.Model.Problem, rows);
        width = 1 + problem.Physics.Fields.Count * problem.Probes.Count * (run.Stepper.Imaginary is null ? 1 : 2);
        (Steps, Step, StableStep) = (run.StepIndex, run.Schedule.Step, run.Schedule.StableStep);
        (InitialEnergy, FinalEnergy, EnergyDrift) = (energy.Initial, energy.Latest.Field, energy.Drift);
        Times = Column(0);
        Readings = new(monitors);
        Warnings = [.. advice, .. energy.Warnings(run), .. Readings.Warnings];
    }

    /// <summary>The number of steps taken.</summary>
    public long Steps { get; }

    /// <summary>The length of each step.</summary>
    public double Step { get; }

    /// <summary>The stability limit of the step.</summary>
    public double StableStep { get; }

    /// <summary>The energy of the fields at t = 0; in the plane, per unit length along z.</summary>
    public double InitialEnergy { get; }

    /// <summary>The energy of the fields at the end; in the plane, per unit length along z.</summary>
    public double FinalEnergy { get; }

    /// <summary>
    /// The largest relative change of the scheme's energy, with the sources' work and the losses accounted for.
    /// </summary>
    public double EnergyDrift { get; }

    /// <summary>The instants at which the probes were sampled, from 0 to the end.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The spectra and resonances that the problem asked for.</summary>
    public Readings Readings { get; }

    /// <summary>What is doubtful in the problem or in its results. A sound run has none.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Steps a problem from its initial fields to the end.</summary>
    /// <exception cref="ComputationException">A passive part gave back more energy than it took.</exception>
    public static Transient Run(Problem problem, TimeSettings time, Backend backend)
    {
        using TransientRun run = Start(problem, time, backend);
        return run.Finish();
    }

    /// <summary>A run at t = 0, to be stepped, watched and cancelled. The backend must outlive it.</summary>
    public static TransientRun Start(Problem problem, TimeSettings time, Backend backend) =>
        new(problem, time, backend);

    /// <summary>One field at one probe, at each of <see cref="Times"/>. With a Bloch vector, its real part.</summary>
    public IReadOnlyList<double> Signal(string probe, string field) => Column(
        1 + problem.Physics.Fields.Count * Names.IndexOf("probe", probe, problem.Probes.Select(known => known.Name))
        + Names.IndexOf("field", field, problem.Physics.FieldNames));

    private double[] Column(int column)
    {
        return [.. Enumerable.Range(0, rows.Count / width).Select(row => rows[row * width + column])];
    }
}
