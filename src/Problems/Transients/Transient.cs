using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Transients;

namespace KiteVerify.Problems;

/// <summary>
/// The results of a finished run in time: the probes' signals, the energy balance and the spectra. Compute one with
/// <see cref="Run"/>, or use <see cref="Start"/> to step a run yourself. All values are in the problem's units.
/// </summary>
public sealed class Transient
{
    // The probes' samples stand row after row, each with `width` numbers: the time, then the fields of each probe.
    private readonly List<double> rows;
    private readonly int width;
    private readonly Problem problem;

    internal Transient(
        Simulation run, EnergyObserver energy, MonitorObservers monitors, List<double> rows, IEnumerable<string> advice)
    {
        problem = run.Model.Problem;
        this.rows = rows;
        width = 1 + problem.Physics.Fields.Count * problem.Probes.Count * (run.Stepper.Imaginary is null ? 1 : 2);
        Steps = run.StepIndex;
        Step = run.Schedule.Step;
        StableStep = run.Schedule.StableStep;
        InitialEnergy = energy.Initial;
        FinalEnergy = energy.Latest.Field;
        EnergyDrift = energy.Drift;
        Times = Column(0);
        Readings = new(monitors);
        Warnings = [.. advice, .. energy.Warnings(run), .. Readings.Warnings];
    }

    /// <summary>The number of steps taken.</summary>
    public long Steps { get; }

    /// <summary>The length of each step.</summary>
    public double Step { get; }

    /// <summary>The stability limit: the longest time step with which the run would be stable.</summary>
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

    /// <summary>Warnings about what is doubtful in the problem or in its results. A sound run has none.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Steps a problem from its initial fields to the end.</summary>
    /// <exception cref="ComputationException">A passive part gave back more energy than it took.</exception>
    public static Transient Run(Problem problem, TimeSettings time, Backend backend)
    {
        using TransientRun run = Start(problem, time, backend);
        return run.Finish();
    }

    /// <summary>
    /// Sets up a run at t = 0, which the caller can step, watch and cancel. The backend must outlive the run.
    /// </summary>
    public static TransientRun Start(Problem problem, TimeSettings time, Backend backend) =>
        new(problem, time, backend);

    /// <summary>
    /// Returns one field component at one probe, at each of <see cref="Times"/>. With a Bloch vector the fields are
    /// complex, and this is the real part.
    /// </summary>
    /// <param name="probe">The probe's name.</param>
    /// <param name="field">One of <see cref="Physics.FieldNames"/>.</param>
    public IReadOnlyList<double> Signal(string probe, string field)
    {
        int probeIndex = Names.IndexOf("probe", probe, problem.Probes.Select(known => known.Name));
        int fieldIndex = Names.IndexOf("field", field, problem.Physics.FieldNames);
        return Column(1 + problem.Physics.Fields.Count * probeIndex + fieldIndex);
    }

    private double[] Column(int column)
    {
        return [.. Enumerable.Range(0, rows.Count / width).Select(row => rows[row * width + column])];
    }
}
