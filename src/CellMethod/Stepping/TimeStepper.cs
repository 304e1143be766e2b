using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Pml.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Advances the electric field u and the magnetic field f in time. It owns the fields, and applies a
/// <see cref="SplittingScheme"/>, such as leapfrog, through the spatial operators of an <see cref="ISweeper{T}"/>. T is
/// the SIMD vector type, and <see cref="ITimeStepper"/> describes the public members.
/// </summary>
/// <remarks>
/// The fields are staggered. Between steps of length τ, u stands at t_n and f at t_n + b₀ τ, where b₀ is the scheme's
/// first share (½ for leapfrog). In implicit cells f stands at t_n too. The loads are all terms beside the curl:
/// sources, losses, poles and the matched layer. A complex field is stored as two real parts.
/// </remarks>
internal sealed class TimeStepper<T> : ITimeStepper
    where T : unmanaged, ILanes<T>
{
    /// <summary>Lanczos' estimate of the limit errs on the high side, by far less than this margin.</summary>
    private const double Safety = 0.98;

    private static readonly TimeSample[] AtStart = [new(0, 1)];
    private static readonly TimeSample[] AtBothEnds = [new(0, 0.5), new(1, 0.5)];

    private readonly SteppingSetup setup;
    private readonly BatchDomain domain;
    private readonly ISweeper<T> sweeper;
    private readonly BatchField<T> electric;
    private readonly BatchField<T> magnetic;
    private readonly MagneticHistory<T> history;
    private readonly LoadSet<T>? loads;
    private readonly LoadStage? walls;
    private readonly DiscreteEnergy<T> energy;
    private double step = double.NaN;
    private double lossWeight;

    // Whether the latest pass over the mesh kept the old f of the watched cells, so that they can be read.
    private bool watchedAreCurrent;

    /// <summary>Allocates the fields and finds the stable step. Every MPI rank must call this.</summary>
    public TimeStepper(SteppingSetup setup, BatchDomain domain, ISweeper<T> sweeper)
    {
        this.setup = setup;
        this.domain = domain;
        this.sweeper = sweeper;
        loads =
            setup.HasLoads ? new(domain, setup.Sources, setup.Layer, LayerBatch<T>.ByBatch(domain, setup.Layer)) : null;
        walls = setup.Walls.Length > 0 ? new(setup.Walls) : null;
        Imaginary = domain.Layout.Parts > 1 ? new ImaginaryPart(this) : null;
        electric = new(domain.Layout, domain.Element.Electric.Size);
        magnetic = new(domain.Layout, domain.Element.Magnetic.Size);
        history = new(domain.Layout, magnetic.Size);
        energy = new(setup, domain, sweeper);
        double allExplicit = ClosedLimit(held: default);
        double closed = setup.HasImplicitCells ? ClosedLimit(held: CellKind.Implicit) : allExplicit;
        StableStep = closed;
        if (setup.Layer is { } layer)
        {
            var trials = new LayerTrials<T>(domain, sweeper, loads!, SetLossWeight);
            StableStep = trials.StableStep(closed, layer.StableStep(closed), electric, magnetic);
        }

        // Cells that are small enough to be made implicit would ask for so short a step that the layer's bound is close
        // to the true limit, and no trials are needed.
        ExplicitLimit = setup.HasImplicitCells ? setup.Layer?.StableStep(allExplicit) ?? allExplicit : StableStep;
    }

    public IDiscretization Discretization => domain.Discretization;

    public ICellFields? Imaginary { get; }

    public double StableStep { get; }

    public double ExplicitLimit { get; }

    public double SafeStep => Safety * StableStep;

    public long StepIndex { get; private set; }

    public long StateBytes => electric.Bytes + magnetic.Bytes + history.Before.Bytes + sweeper.Bytes
        + domain.Layout.Bytes + (loads?.Bytes ?? 0);

    private bool IsLeapfrog => setup.Scheme.IsLeapfrog;

    public void Start(double step, Func<Point, FieldValue>? initial = null)
    {
        electric.Doubles.Clear();
        magnetic.Doubles.Clear();
        if (initial is not null)
        {
            SetLossWeight(0);
            FieldProjection.FillLoads(domain, initial, electric, magnetic);
            sweeper.SolveMass(electric, magnetic);
            if (walls is not null && domain.System.Mesh.Dimension == 3)
            {
                // The projection leaves u zero on the walls that prescribe it. A step that is too short to do anything
                // else sets it there.
                const double Instant = 1e-100;
                walls.Prepare(0, step, Instant, AtStart, WorkSplit.Past);
                sweeper.Run(new(electric, magnetic, Instant * step, 0) { Walls = walls });
            }
        }

        TakeOpeningStep(step);
    }

    public void Start(double step, ICellFields initial)
    {
        double[] u = new double[electric.Size], f = new double[magnetic.Size];
        electric.Doubles.Clear();
        magnetic.Doubles.Clear();
        foreach (int cell in Discretization.Partition.OwnedCells)
        {
            initial.Read(FieldKind.Electric, cell, u);
            initial.Read(FieldKind.Magnetic, cell, f);
            electric.Write(cell, u);
            magnetic.Write(cell, f);
        }

        TakeOpeningStep(step);
    }

    public void Resume(double step, long stepIndex, Action<int, Span<double>> loadCell)
    {
        this.step = step;
        StepIndex = stepIndex;
        history.KeepsAll = false;
        watchedAreCurrent = false;
        SetLossWeight(step / 2);
        double[] buffer =
            new double[Discretization.Partition.OwnedCells.Select(CellStateLength).DefaultIfEmpty().Max()];
        foreach (int cell in Discretization.Partition.OwnedCells)
        {
            Span<double> state = buffer.AsSpan(0, CellStateLength(cell));
            loadCell(cell, state);
            for (int part = 0, length = PartLength(cell); part < domain.Layout.Parts; part++, state = state[length..])
            {
                int copy = domain.Layout.Copy(cell, part);
                electric.Write(copy, state);
                magnetic.Write(copy, state[electric.Size..]);
                loads?.LoadCell(copy, state[(electric.Size + magnetic.Size)..]);
            }
        }
    }

    public int CellStateLength(int cell) => domain.Layout.Parts * PartLength(cell);

    public void SaveCell(int cell, Span<double> state)
    {
        for (int part = 0, length = PartLength(cell); part < domain.Layout.Parts; part++, state = state[length..])
        {
            int copy = domain.Layout.Copy(cell, part);
            electric.Read(copy, state);
            magnetic.Read(copy, state[electric.Size..]);
            loads?.SaveCell(copy, state[(electric.Size + magnetic.Size)..]);
        }
    }

    public void Watch(IEnumerable<int> cells)
    {
        foreach (int cell in cells.Where(domain.Layout.Holds))
        {
            for (int part = 0; part < domain.Layout.Parts; part++)
            {
                history.Watch(domain.Layout.Find(domain.Layout.Copy(cell, part)).Batch);
            }
        }
    }

    public void Advance(long steps, bool wholeField = false)
    {
        Stage[] stages = setup.Scheme.Stages;
        for (long end = StepIndex + steps; StepIndex < end; StepIndex++)
        {
            for (int i = 0; i < stages.Length; i++)
            {
                var (electricShare, electricSamples, magneticShare, magneticSamples) = stages[i];
                bool last = i == stages.Length - 1;
                loads?.Stage(FieldKind.Electric)
                    .Prepare(StepIndex, step, electricShare, electricSamples, WorkSplit.Past);
                loads?.Stage(FieldKind.Magnetic).Prepare(StepIndex, step, magneticShare, magneticSamples, last
                    ? WorkSplit.Straddling(IsLeapfrog)
                    : WorkSplit.Past);
                if (setup.HasImplicitCells)
                {
                    loads?.ImplicitStage.Prepare(StepIndex, step, 1, AtBothEnds, WorkSplit.Past);
                }

                // A prescribed u is needed at the same instants as a source in the equation of f.
                walls?.Prepare(StepIndex, step, electricShare, magneticSamples, WorkSplit.Past);
                watchedAreCurrent = last && StepIndex + 1 == end;
                history.KeepsAll = watchedAreCurrent && wholeField;
                sweeper.Run(new(electric, magnetic, electricShare * step, magneticShare * step)
                {
                    Loads = loads,
                    Walls = walls,
                    History = watchedAreCurrent ? history : null,
                });
            }
        }
    }

    public void Read(FieldKind field, int cell, Span<double> coefficients)
    {
        var (batch, lane) = domain.Layout.Find(cell);
        if (field == FieldKind.Electric)
        {
            electric.Read(cell, coefficients);
            return;
        }

        RequireCurrent(watchedAreCurrent && history.Keeps(batch));
        Span<T> before = history.Before[batch], after = magnetic[batch];
        for (int i = 0; i < magnetic.Size; i++)
        {
            coefficients[i] = (LaneMath<T>.Lane(before, i, lane) + LaneMath<T>.Lane(after, i, lane)) / 2;
        }
    }

    public EnergyReading MeasureEnergy()
    {
        RequireCurrent(history.KeepsAll);
        var (field, conserved) = energy.Measure(electric, history.Before, magnetic, step);
        var (work, loss, stored) = loads?.Balance(step) ?? default;
        return new(field + Math.Max(stored, 0), conserved + stored, work, loss)
        {
            Implicit = (sweeper as ImplicitSweeper<T>)?.Energy(magnetic, loads) ?? 0,
        };
    }

    public void Dispose() => sweeper.Dispose();

    private static void RequireCurrent(bool current)
    {
        if (!current)
        {
            throw new InvalidOperationException(
                "The field f is known only on watched cells, or everywhere after a whole-field advance.");
        }
    }

    /// <summary>
    /// Returns the stability limit without the matched layer, with f held at zero on the given kinds of cell. It
    /// overwrites the fields.
    /// </summary>
    private double ClosedLimit(CellKind held)
    {
        history.Before.Doubles.Clear();
        return setup.Scheme.Limit
            / StabilityEstimate<T>.HighestFrequency(domain, sweeper, electric, magnetic, history.Before, held);
    }

    /// <summary>
    /// Returns the length of a cell's saved state for one part, real or imaginary: u, f and the loads' states.
    /// </summary>
    private int PartLength(int cell) => electric.Size + magnetic.Size + (loads?.CellStateLength(cell) ?? 0);

    /// <summary>
    /// Staggers the fields by advancing f from t = 0 to b₀ τ. The stored earlier value of f is then set so that the
    /// mean of the two is the initial field.
    /// </summary>
    private void TakeOpeningStep(double step)
    {
        this.step = step;
        StepIndex = 0;
        history.KeepsAll = true;
        watchedAreCurrent = true;
        SetLossWeight(step / 2);
        double share = setup.Scheme.Magnetic[0];
        loads?.Reset();
        loads?.Stage(FieldKind.Magnetic).Prepare(0, step, share, AtStart, WorkSplit.Opening(IsLeapfrog));
        sweeper.Run(new(electric, magnetic, 0, share * step) { Loads = loads, History = history });
        domain.Team.ForEach(
            batch => LaneMath<T>.Combine(history.Before[batch], T.Broadcast(2), T.Broadcast(-1), magnetic[batch]));
    }

    /// <summary>Rebuilds the inverse masses as (M + weight × D)⁻¹, with the losses D, if that changes them.</summary>
    private void SetLossWeight(double weight)
    {
        if (setup.IsLossy && weight != lossWeight)
        {
            lossWeight = weight;
            sweeper.SetLossWeight(weight);
        }
    }

    /// <summary>A view of the stepper that reads the imaginary part of its complex fields.</summary>
    private sealed class ImaginaryPart(TimeStepper<T> stepper) : ICellFields
    {
        public IDiscretization Discretization => stepper.Discretization;

        public void Read(FieldKind field, int cell, Span<double> coefficients) =>
            stepper.Read(field, stepper.domain.Layout.Copy(cell, 1), coefficients);
    }
}
