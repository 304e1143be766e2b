using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Runs;

/// <summary>
/// Samples all field components at a problem's probes (its named points) during a run in time, and passes each sample
/// on as one row of numbers in the user's units.
/// </summary>
internal sealed class ProbeObserver : IRunObserver
{
    // Sampling and printing one probe takes as long as updating about 1500 unknowns. The probes should take a twentieth
    // of the run, so 20 × 1500 unknowns are to be updated for each sample of a probe.
    private const double UnknownsPerProbe = 30_000;

    // Samples are at most this many stable steps apart, since resolved waves have periods of tens of stable steps.
    private const double MostStableSteps = 4;

    private readonly FieldSampler sampler;
    private readonly ScaledField[] fields;
    private readonly FieldValue[] values;
    private readonly double[] row;
    private readonly RowSink? sink;

    /// <param name="run">The run, which must not have started yet.</param>
    /// <param name="cadence">The number of steps between samples.</param>
    /// <param name="sink">
    /// Receives each row: the time, the fields of each probe, and then their imaginary parts if the fields are complex.
    /// </param>
    public ProbeObserver(Simulation run, long cadence, RowSink? sink = null)
    {
        sampler = new(run.Discretization, run.Model.ProbePlaces);
        fields = [.. run.Model.Fields];
        values = new FieldValue[sampler.Count];
        row = new double[1 + fields.Length * sampler.Count * (run.Stepper.Imaginary is null ? 1 : 2)];
        this.sink = sink;
        Cadence = cadence;
    }

    public string Name => "probes";

    public long Cadence { get; }

    public IEnumerable<int> WatchedCells => sampler.Cells;

    /// <summary>
    /// Returns the number of steps between samples if the user gives none. It is 1 on a large mesh. On a small mesh it
    /// is one of 2, 5, 10, 20, …, so that a round time step gives round sample times.
    /// </summary>
    public static long DefaultCadence(Simulation run)
    {
        double affordable = UnknownsPerProbe * run.Model.ProbePlaces.Count / Math.Max(run.Unknowns, 1);
        double longest =
            Math.Min(MostStableSteps * run.Schedule.StableStep / run.Schedule.Step, run.Schedule.Steps / 100.0);
        long cadence = 1;
        for (int i = 0; cadence < affordable && Next(cadence, i) <= longest; i++)
        {
            cadence = Next(cadence, i);
        }

        return cadence;

        static long Next(long cadence, int i) => i % 3 == 1 ? cadence / 2 * 5 : cadence * 2;
    }

    /// <summary>Returns the last sample of one probe, in the order of the model's fields.</summary>
    public ReadOnlySpan<double> Latest(int probe) => row.AsSpan(1 + probe * fields.Length, fields.Length);

    /// <summary>Returns the imaginary parts of a probe's last sample, or nothing if the fields are real.</summary>
    public ReadOnlySpan<double> LatestImaginary(int probe) =>
        row.Length > 1 + fields.Length * values.Length ? Latest(values.Length + probe) : [];

    public void Sample(Simulation run)
    {
        row[0] = run.Time;
        Fill(run, run.Stepper, 1);
        if (run.Stepper.Imaginary is { } imaginary)
        {
            Fill(run, imaginary, 1 + fields.Length * values.Length);
        }

        sink?.Invoke(row);
    }

    public void Save(BinaryWriter state)
    {
        foreach (double value in row)
        {
            state.Write(value);
        }
    }

    public void Load(BinaryReader state)
    {
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = state.ReadDouble();
        }
    }

    /// <summary>Samples the real or the imaginary part of the fields into the row, from a column on.</summary>
    private void Fill(Simulation run, ICellFields part, int column)
    {
        sampler.Sample(part, run.Communicator, values);
        foreach (FieldValue value in values)
        {
            foreach (ScaledField field in fields)
            {
                row[column++] = double.IsFinite(field.Of(value))
                    ? field.Of(value)
                    : throw run.NotFinite($"{field.Name} at a probe", Cadence);
            }
        }
    }
}
