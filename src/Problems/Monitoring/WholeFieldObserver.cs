using System.Numerics;
using System.Runtime.InteropServices;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Accumulates the Fourier transform ∫ field(t) exp(iωt) dt over the whole mesh during a run in time, by the
/// trapezoidal rule. Each MPI rank transforms the coefficients of the solver's two fields, u and f, on its own cells.
/// </summary>
internal sealed class WholeFieldObserver : IRunObserver
{
    private readonly FourierPlan plan;
    private readonly Simulation run;

    // A cell has cellSize coefficients, of which the first vectorSize belong to u and the rest to f.
    private readonly int vectorSize;
    private readonly int cellSize;
    private readonly double[] angular;
    private readonly Complex[] weights;
    private readonly double[] coefficients;

    // For each cell and then each frequency, this holds the real parts of u and f, followed by their imaginary parts.
    private readonly double[] sums;

    public WholeFieldObserver(FourierPlan plan, Simulation run)
    {
        this.plan = plan;
        this.run = run;
        Cadence = plan.Cadence;
        vectorSize = run.Model.Element.Electric.Size;
        cellSize = vectorSize + run.Model.Element.Magnetic.Size;
        angular = [.. Frequencies.Select(frequency => plan.Dispersion.Stepped(Math.Tau * frequency))];
        weights = new Complex[angular.Length];
        coefficients = new double[cellSize];
        sums = new double[Cells.Length * Width];
    }

    public IReadOnlyList<double> Frequencies => plan.Monitors.WholeField;

    public string Name => "whole field";

    public long Cadence { get; private set; }

    public IEnumerable<int>? WatchedCells => null;

    private int[] Cells => run.Discretization.Partition.OwnedCells;

    /// <summary>The number of sums for each cell.</summary>
    private int Width => 2 * cellSize * angular.Length;

    public void Sample(Simulation run)
    {
        // A sample's weight is half the time from the sample before it to the next one.
        long step = run.StepIndex, before = Math.Max(step - 1, 0) / Cadence * Cadence;
        long next = run.IsFinished ? step : Math.Min(step + Cadence, run.Schedule.Steps);
        for (int k = 0; k < angular.Length; k++)
        {
            weights[k] = Complex.FromPolarCoordinates((next - before) * run.Schedule.Step / 2, angular[k] * run.Time);
        }

        Add(run.Stepper, 1);
        if (run.Stepper.Imaginary is { } imaginary)
        {
            Add(imaginary, Complex.ImaginaryOne);
        }
    }

    /// <summary>
    /// Returns the real and the imaginary part of the transforms of f and of vectorFactor × u, at the frequency with
    /// this index.
    /// </summary>
    public (FieldSnapshot Real, FieldSnapshot Imaginary) Parts(int index, Complex vectorFactor)
    {
        double gain = plan.Dispersion.ScalarGain(angular[index]);
        FieldSnapshot Part(Complex turn)
        {
            var fields = new CellFields(run.Discretization);
            foreach (var (position, cell) in Cells.Index())
            {
                Span<double> own = sums.AsSpan(position * Width + 2 * cellSize * index, 2 * cellSize);
                Span<double> u = fields[FieldKind.Electric, cell], f = fields[FieldKind.Magnetic, cell];
                VectorMath.AddScaled(u, (turn * vectorFactor).Real, own);
                VectorMath.AddScaled(u, -(turn * vectorFactor).Imaginary, own[cellSize..]);
                VectorMath.AddScaled(f, turn.Real / gain, own[vectorSize..]);
                VectorMath.AddScaled(f, -turn.Imaginary / gain, own[(cellSize + vectorSize)..]);
            }

            return new(run.Model, fields, run.Communicator);
        }

        return (Part(1), Part(-Complex.ImaginaryOne));
    }

    /// <summary>
    /// Writes the sums in the order of the mesh's cells, so that the run can go on with any number of ranks.
    /// </summary>
    public void Save(BinaryWriter state)
    {
        double[] all = run.Communicator.Size == 1 ? sums : run.Communicator.GatherToRoot(sums);
        state.Write(Cadence);

        // The sums arrive rank by rank, so this lists the cell at each position.
        IEnumerable<int> gathered = Enumerable.Range(0, all.Length / Width).OrderBy(run.Discretization.Partition.Owner);
        foreach (var (position, _) in gathered.Index().OrderBy(entry => entry.Item))
        {
            state.Write(MemoryMarshal.AsBytes(all.AsSpan(position * Width, Width)));
        }
    }

    public void Load(BinaryReader state)
    {
        Cadence = state.ReadInt64();
        long start = state.BaseStream.Position;
        foreach (var (position, cell) in Cells.Index())
        {
            state.BaseStream.Position = start + (long)cell * Width * sizeof(double);
            state.BaseStream.ReadExactly(MemoryMarshal.AsBytes(sums.AsSpan(position * Width, Width)));
        }
    }

    /// <summary>Adds factor × weight × the present coefficients to the sums of each frequency.</summary>
    private void Add(ICellFields fields, Complex factor)
    {
        for (int position = 0, at = 0; position < Cells.Length; position++)
        {
            fields.Read(FieldKind.Electric, Cells[position], coefficients.AsSpan(0, vectorSize));
            fields.Read(FieldKind.Magnetic, Cells[position], coefficients.AsSpan(vectorSize));
            for (int k = 0; k < weights.Length; k++, at += 2 * cellSize)
            {
                VectorMath.AddScaled(sums.AsSpan(at, cellSize), (factor * weights[k]).Real, coefficients);
                VectorMath.AddScaled(
                    sums.AsSpan(at + cellSize, cellSize), (factor * weights[k]).Imaginary, coefficients);
            }
        }
    }
}
