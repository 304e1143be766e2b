using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Accumulates the transforms of the fields at a plan's points, and of the incident wave as one more point.
/// </summary>
internal sealed class FourierObserver : IRunObserver
{
    private readonly FourierPlan plan;
    private readonly FieldSampler sampler;
    private readonly FieldValue[] values;
    private readonly double[] packed;
    private readonly FourierSums sums;

    // Of a Bloch field's imaginary part.
    private readonly FourierSums? imaginarySums;

    public FourierObserver(FourierPlan plan, Simulation run)
    {
        this.plan = plan;
        sampler = new(run.Discretization, plan.Places);
        values = new FieldValue[sampler.Count + 1];
        packed = new double[plan.ValuesPerPoint * values.Length];
        sums = new(plan.Angular, packed.Length, run.Communicator);
        imaginarySums = run.Stepper.Imaginary is null ? null : new(plan.Angular, packed.Length, run.Communicator);
        Cadence = plan.Cadence;
    }

    public string Name => "fourier";

    public long Cadence { get; private set; }

    public IEnumerable<int> WatchedCells => sampler.Cells;

    public void Sample(Simulation run)
    {
        sums.Add(run.Time, Packed(run.Stepper, run, run.Model.Incident?.Signal(run.Time / run.Model.Scales.Time) ?? 0));
        imaginarySums?.Add(run.Time, Packed(run.Stepper.Imaginary!, run, 0));
    }

    /// <summary>Collective.</summary>
    public Transforms Result()
    {
        double[] integrals = sums.Integrals(), timesI = imaginarySums?.Integrals() ?? [];
        for (int i = 0, width = packed.Length; i < timesI.Length; i++)
        {
            integrals[i] += i / width % 2 == 0 ? -timesI[i + width] : timesI[i - width];
        }

        return new(plan, integrals);
    }

    public void Save(BinaryWriter state)
    {
        state.Write(Cadence);
        sums.Save(state);
        imaginarySums?.Save(state);
    }

    public void Load(BinaryReader state)
    {
        Cadence = state.ReadInt64();
        if (state.BaseStream.Length - state.BaseStream.Position != sums.StateBytes + (imaginarySums?.StateBytes ?? 0))
        {
            throw new InputException(
                "the checkpoint's monitors have other points than this case gives them here. "
                + "Resume on the kind of processor that wrote it, or start the run anew.");
        }

        sums.Load(state);
        imaginarySums?.Load(state);
    }

    private double[] Packed(ICellFields fields, Simulation run, double incident)
    {
        sampler.Sample(fields, run.Communicator, values);
        values[^1] = new(0, 0, incident);
        for (int point = 0; point < values.Length; point++)
        {
            values[point].Pack(packed.AsSpan(point * plan.ValuesPerPoint, plan.ValuesPerPoint));
        }

        return packed;
    }
}
