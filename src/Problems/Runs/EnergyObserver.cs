using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Runs;

/// <summary>
/// Follows the energy balance of a run in time, and stops a run whose energy is no longer finite or whose passive parts
/// (conductors, absorbing walls, the perfectly matched layer) create energy. The balance is the energy that the scheme
/// conserves, minus the work of the sources, plus the losses; it should stay constant. All energies here are in the
/// user's units.
/// </summary>
/// <param name="cadence">The number of steps between samples.</param>
/// <param name="sink">Receives a row for each sample: time, field energy, conserved energy, work and loss.</param>
internal sealed class EnergyObserver(long cadence, RowSink? sink = null) : IRunObserver
{
    /// <summary>The default number of steps between samples. A sample costs about two steps.</summary>
    public const long DefaultCadence = 50;

    // A matched layer lends energy to an evanescent field, so a negative loss alone proves nothing. The energy must
    // also pass its peak by the factor Growth, while the sources' work changes by less than the share Idle of that
    // peak.
    private const double Growth = 3;
    private const double Idle = 0.005;

    // A layer lends at most this share of the peak energy, if the device keeps clear of the layer.
    private const double Lent = 0.5;

    // The peak energy and the work when the sources last did something.
    private (double Peak, double Work) driven;

    // The energy of the field f in the implicitly stepped cells, and the whole energy, are summed over the samples.
    // Each sample is divided by the square root of its energy, so it counts by the fields' amplitude, as in a signal.
    private (double Implicit, double All) held;

    private double initialBalance;
    private double largestChange;

    public string Name => "energy";

    public long Cadence => cadence;

    public IEnumerable<int>? WatchedCells => null;

    /// <summary>The energy of the fields at step 0.</summary>
    public double Initial { get; private set; }

    /// <summary>The energies at the most recent sample.</summary>
    public EnergyReading Latest { get; private set; }

    /// <summary>The largest conserved energy so far.</summary>
    public double Peak { get; private set; }

    /// <summary>The largest change of conserved − work + loss, relative to <see cref="Peak"/>.</summary>
    public double Drift => Peak > 0 ? largestChange / Peak : 0;

    /// <summary>
    /// The mean share of the energy of f (the scalar field, which holds half of all energy) that lies in the cells that
    /// are stepped implicitly.
    /// </summary>
    public double ImplicitShare => held.All > 0 ? Math.Min(2 * held.Implicit / held.All, 1) : 0;

    /// <summary>Whether the parts that should only take energy have given back more than they took.</summary>
    public bool WantsStop => Latest.Loss < 0 && Latest.Conserved > Growth * driven.Peak && driven.Peak > 0;

    /// <summary>
    /// Throws if <see cref="WantsStop"/> ended the run. Every MPI rank must call this. The ranks wait for each other
    /// before they throw, so that none is still writing its results.
    /// </summary>
    public void RequirePassive(Simulation run)
    {
        if (!WantsStop)
        {
            return;
        }

        run.Communicator.Max(0);
        var (part, remedy) = Culprit(run.Model);
        throw new ComputationException(FormattableString.Invariant(
            $"{part} gave back more energy than it took, so the run stopped at t = {run.Time:G6}. {remedy}"));
    }

    /// <summary>
    /// Returns the warnings for a run that ended with a gain of energy too small or too slow to stop it, or with much
    /// of its energy in the implicit cells.
    /// </summary>
    public IEnumerable<string> Warnings(Simulation run)
    {
        IEnumerable<string> warnings = run.SmallCells.Warnings(run.Schedule.Step, ImplicitShare);
        if (!WantsStop && -Latest.Loss > Lent * Peak)
        {
            var (part, remedy) = Culprit(run.Model);
            return warnings.Append($"{part} has given back more than it took, by over half the peak energy. {remedy}");
        }

        return warnings;
    }

    public void Sample(Simulation run)
    {
        EnergyReading reading = run.Stepper.MeasureEnergy();
        var (field, conserved, work, loss) = reading;
        double scale = run.Model.Scales.Energy;
        Latest = new(scale * field, scale * conserved, scale * work, scale * loss);
        double balance = Latest.Conserved - Latest.Work + Latest.Loss;
        if (!double.IsFinite(balance + Latest.Field))
        {
            throw run.NotFinite("the energy", cadence);
        }

        if (run.StepIndex == 0)
        {
            Initial = Latest.Field;
            initialBalance = balance;
        }

        Peak = Math.Max(Peak, Math.Abs(Latest.Conserved));
        if (run.StepIndex == 0 || Math.Abs(Latest.Work - driven.Work) >= Idle * driven.Peak)
        {
            driven = (Peak, Latest.Work);
        }

        if (field > 0)
        {
            held = (held.Implicit + reading.Implicit / Math.Sqrt(field), held.All + Math.Sqrt(field));
        }

        largestChange = Math.Max(largestChange, Math.Abs(balance - initialBalance));
        sink?.Invoke([run.Time, Latest.Field, Latest.Conserved, Latest.Work, Latest.Loss]);
    }

    public void Save(BinaryWriter state)
    {
        double[] values =
        [
            Initial, initialBalance, Peak, largestChange,
            Latest.Field, Latest.Conserved, Latest.Work, Latest.Loss,
            driven.Peak, driven.Work, held.Implicit, held.All,
        ];
        foreach (double value in values)
        {
            state.Write(value);
        }
    }

    public void Load(BinaryReader state)
    {
        Initial = state.ReadDouble();
        initialBalance = state.ReadDouble();
        Peak = state.ReadDouble();
        largestChange = state.ReadDouble();
        Latest = new(state.ReadDouble(), state.ReadDouble(), state.ReadDouble(), state.ReadDouble());

        // The state ends here in checkpoints of kite 0.1.0.
        bool ended = state.BaseStream.Position == state.BaseStream.Length;
        driven = ended ? (Peak, Latest.Work) : (state.ReadDouble(), state.ReadDouble());
        held = ended ? default : (state.ReadDouble(), state.ReadDouble());
    }

    /// <summary>Names the part of the model that most likely created energy, and what the user can do.</summary>
    private static (string Part, string Remedy) Culprit(Model model) => model.Layer is null
        ? ("the conductivity or an absorbing wall", "Shorten the time step.")
        : ("the PML", "It amplifies a mode whose evanescent tail reaches its back. "
            + "Move the layer away from the device, or thicken and refine it.");
}
