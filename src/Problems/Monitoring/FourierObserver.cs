using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Accumulates the Fourier transforms ∫ field(t) exp(iωt) dt during a run in time, at the points and frequencies of a
/// <see cref="FourierPlan"/>. The signal of the incident plane wave is transformed too, as one more point after the
/// last.
/// </summary>
internal sealed class FourierObserver : IRunObserver
{
    private readonly FourierPlan plan;
    private readonly FieldSampler sampler;
    private readonly FieldValue[] values;
    private readonly double[] packed;
    private readonly FourierSums sums;

    // With a Bloch vector the fields are complex, and their imaginary part is transformed separately.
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

    /// <summary>Returns the transforms up to the last sample. Every MPI rank must call this.</summary>
    public Transforms Result()
    {
        double[] integrals = sums.Integrals();
        double[] ofImaginary = imaginarySums?.Integrals() ?? [];

        // Add i times the transform of the imaginary part. Rows of real and of imaginary parts alternate.
        int width = packed.Length;
        for (int i = 0; i < ofImaginary.Length; i++)
        {
            bool isRealRow = i / width % 2 == 0;
            integrals[i] += isRealRow ? -ofImaginary[i + width] : ofImaginary[i - width];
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

    /// <summary>Samples all points into one array, point after point. The next call reuses the array.</summary>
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
