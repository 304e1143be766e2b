namespace KiteVerify.Problems;

/// <summary>Follows the energy balance, and stops a run that is no longer finite.</summary>
/// <param name="cadence">The steps between samples.</param>
/// <param name="sink">Takes time, field energy, conserved energy, work and loss.</param>
internal sealed class EnergyObserver(long cadence, RowSink? sink = null) : IRunObserver
{
    /// <summary>A sample costs about two steps.</summary>
    public const long DefaultCadence = 50;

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

    public void Sample(Simulation run)
    {
        var (field, conserved, work, loss) = run.Stepper.MeasureEnergy();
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
        largestChange = Math.Max(largestChange, Math.Abs(balance - initialBalance));
        sink?.Invoke([run.Time, Latest.Field, Latest.Conserved, Latest.Work, Latest.Loss]);
    }

    public void Save(BinaryWriter state)
    {
        double[] values = [Initial, initialBalance, Peak, largestChange, Latest.Field, Latest.Conserved, Latest.Work, Latest.Loss];
        Array.ForEach(values, state.Write);
    }

    public void Load(BinaryReader state)
    {
        (Initial, initialBalance, Peak, largestChange) = (state.ReadDouble(), state.ReadDouble(), state.ReadDouble(), state.ReadDouble());
        Latest = new(state.ReadDouble(), state.ReadDouble(), state.ReadDouble(), state.ReadDouble());
    }
}
