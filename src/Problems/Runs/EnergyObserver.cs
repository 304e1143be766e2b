using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Runs;

/// <summary>Follows the energy balance, and stops a run that is no longer finite or no longer passive.</summary>
/// <param name="cadence">The steps between samples.</param>
/// <param name="sink">Takes time, field energy, conserved energy, work and loss.</param>
internal sealed class EnergyObserver(long cadence, RowSink? sink = null) : IRunObserver
{
    /// <summary>A sample costs about two steps.</summary>
    public const long DefaultCadence = 50;

    // A layer lends energy to an evanescent field, so a negative loss alone proves nothing. The energy must also
    // pass its peak by this factor, while the sources' work changes by less than this share of that peak.
    private const double Growth = 3;
    private const double Idle = 0.005;

    // The share of the peak energy that a layer lends at the most, if the device keeps clear of it.
    private const double Lent = 0.5;

    // The peak energy and the work when the sources last did something.
    private (double Peak, double Work) driven;

    // Sums over the samples, weighted by the fields' amplitude as a signal is.
    private (double Implicit, double All) held;

    private double initialBalance;
    private double largestChange;

    public string Name => "energy";

    public long Cadence => cadence;

    public IEnumerable<int>? WatchedCells => null;

    /// <summary>Of the fields, in the user's units, as are all energies here.</summary>
    public double Initial { get; private set; }

    public EnergyReading Latest { get; private set; }

    /// <summary>The largest conserved energy so far.</summary>
    public double Peak { get; private set; }

    /// <summary>The largest change of conserved − work + loss, relative to <see cref="Peak"/>.</summary>
    public double Drift => Peak > 0 ? largestChange / Peak : 0;

    /// <summary>The implicit cells' mean share of the energy of f, which is half of all.</summary>
    public double ImplicitShare => held.All > 0 ? Math.Min(2 * held.Implicit / held.All, 1) : 0;

    /// <summary>The parts that should only take energy have given back more than they took.</summary>
    public bool WantsStop => Latest.Loss < 0 && Latest.Conserved > Growth * driven.Peak && driven.Peak > 0;

    /// <summary>Throws if that stopped the run. Collective, so that no rank is still writing its results.</summary>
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
    /// For a run that ended with a gain too small or too slow to stop it, or with much in its implicit
    /// cells.
    /// </summary>
    public IEnumerable<string> Warnings(Simulation run) =>
        run.SmallCells.Warnings(run.Schedule.Step, ImplicitShare).Concat(
        !WantsStop && -Latest.Loss > Lent * Peak && Culprit(run.Model) is var (part, remedy)
            ? [$"{part} has given back more than it took, by over half the peak energy. {remedy}"]
            : []);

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
            (Initial, initialBalance) = (Latest.Field, balance);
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
            [Initial, initialBalance, Peak, largestChange, Latest.Field, Latest.Conserved, Latest.Work, Latest.Loss];
        Array.ForEach([.. values, driven.Peak, driven.Work, held.Implicit, held.All], state.Write);
    }

    public void Load(BinaryReader state)
    {
        (Initial, initialBalance, Peak, largestChange) =
            (state.ReadDouble(), state.ReadDouble(), state.ReadDouble(), state.ReadDouble());
        Latest = new(state.ReadDouble(), state.ReadDouble(), state.ReadDouble(), state.ReadDouble());

        // The state ends here in checkpoints of kite 0.1.0.
        bool ended = state.BaseStream.Position == state.BaseStream.Length;
        driven = ended ? (Peak, Latest.Work) : (state.ReadDouble(), state.ReadDouble());
        held = ended ? default : (state.ReadDouble(), state.ReadDouble());
    }

    private static (string Part, string Remedy) Culprit(Model model) => model.Layer is null
        ? ("the conductivity or an absorbing wall", "Shorten the time step.")
        : ("the PML", "It amplifies a mode whose evanescent tail reaches its back. "
            + "Move the layer away from the device, or thicken and refine it.");
}
