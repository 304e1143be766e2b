using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Poles;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// All loads of a time stepper on this MPI rank. A load is any term of the equations beside the curl: sources, losses,
/// Drude or Lorentz poles, and the stateful load of the matched layer. This class builds a <see cref="BatchLoads{T}"/>
/// for each field and each batch (SIMD group of cells) that needs one, sums their energy accounts, and saves and
/// restores their states for checkpoints.
/// </summary>
internal sealed class LoadSet<T>
    where T : unmanaged, ILanes<T>
{
    // The arrays below are indexed by field. The magnetic field f of implicit cells stands at other instants than
    // elsewhere, so it follows the two fields as a third, with this index.
    private const int Implicit = 2;

    private readonly BatchDomain domain;
    private readonly LoadStage[] stages = new LoadStage[3];
    private readonly BatchLoads<T>?[][] loads = new BatchLoads<T>?[3][];
    private readonly BatchMatrices<T>?[] damping = new BatchMatrices<T>?[2];
    private readonly BatchMatrices<T>?[] unitMasses = new BatchMatrices<T>?[2];
    private readonly LayerProfile? layer;
    private readonly StatefulLoad<T>?[] stateful;
    private readonly PinnedArray<T>[][] states;

    /// <summary>Builds the loads of both fields.</summary>
    /// <param name="layer">The matched layer, if there is one. It stretches the sources that lie in it.</param>
    /// <param name="stateful">The stateful load of each batch, or null for a batch without one.</param>
    public LoadSet(BatchDomain domain, SourcePoints[] sources, LayerProfile? layer, StatefulLoad<T>?[] stateful)
    {
        this.domain = domain;
        this.layer = layer;
        this.stateful = stateful;
        loads[Implicit] = new BatchLoads<T>?[domain.Layout.BatchCount];
        Build(FieldKind.Electric, Array.FindAll(sources, source => source.Equation == FieldKind.Electric));
        Build(FieldKind.Magnetic, Array.FindAll(sources, source => source.Equation == FieldKind.Magnetic));
        states = [.. Enumerable.Range(0, stateful.Length).Select(State)];
    }

    public long Bytes => All.Sum(batch => batch.Bytes) + stateful.Sum(load => load?.Bytes ?? 0)
        + damping.Concat(unitMasses).Sum(matrices => matrices?.Bytes ?? 0);

    public LoadStage ImplicitStage => stages[Implicit];

    private IEnumerable<BatchLoads<T>> All => loads.SelectMany(byBatch => byBatch).OfType<BatchLoads<T>>();

    public BatchLoads<T>? this[FieldKind field, int batch] => loads[(int)field][batch];

    /// <summary>Returns a field's loads by batch, with null where a batch has none.</summary>
    public BatchLoads<T>?[] Of(FieldKind field) => loads[(int)field];

    public LoadStage Stage(FieldKind field) => stages[(int)field];

    /// <summary>
    /// Returns the loads of f on a batch of implicit cells, which the explicit pass over the mesh does not see.
    /// </summary>
    public BatchLoads<T>? OfImplicit(int batch) => loads[Implicit][batch];

    /// <summary>
    /// Returns the work of the sources and the energy lost since t = 0, and the energy that the poles hold, over the
    /// whole mesh. Every MPI rank must call this.
    /// </summary>
    public (double Work, double Loss, double Stored) Balance(double step)
    {
        Span<double> totals = [0, 0, 0];
        for (int field = 0; field < loads.Length; field++)
        {
            foreach (BatchLoads<T>? batch in loads[field])
            {
                var (stored, lost) = batch?.Poles?.Balance(field == (int)FieldKind.Magnetic, step) ?? default;
                totals[0] += batch?.Work ?? 0;
                totals[1] += (batch?.Loss ?? 0) + lost;
                totals[2] += stored;
            }
        }

        domain.Communicator.Sum(totals);
        return (totals[0], totals[1], totals[2]);
    }

    /// <summary>Sets all states and energy accounts to zero.</summary>
    public void Reset()
    {
        for (int batch = 0; batch < stateful.Length; batch++)
        {
            foreach (PinnedArray<T> part in states[batch])
            {
                part.Span.Clear();
            }
        }
    }

    public int CellStateLength(int cell) => states[domain.Layout.Find(cell).Batch].Sum(part => part.Length);

    public void SaveCell(int cell, Span<double> state)
    {
        var (batch, lane) = domain.Layout.Find(cell);
        foreach (PinnedArray<T> part in states[batch])
        {
            LaneMath<T>.ReadLane(part.Span, lane, state[..part.Length]);
            state = state[part.Length..];
        }
    }

    public void LoadCell(int cell, ReadOnlySpan<double> state)
    {
        var (batch, lane) = domain.Layout.Find(cell);
        foreach (PinnedArray<T> part in states[batch])
        {
            LaneMath<T>.WriteLane(state[..part.Length], part.Span, lane);
            state = state[part.Length..];
        }
    }

    /// <summary>
    /// Lists the arrays of a batch that carry over from step to step. Their order is part of the checkpoint format.
    /// </summary>
    private PinnedArray<T>[] State(int batch) =>
    [
        .. loads.Select(byBatch => byBatch[batch]?.State).OfType<PinnedArray<T>>(),
        .. stateful[batch]?.State ?? [],
        .. loads.SelectMany(byBatch => byBatch[batch]?.Sources?.State ?? []),
        .. loads.SelectMany(byBatch => byBatch[batch]?.Poles?.State ?? []),
    ];

    private void Build(FieldKind field, SourcePoints[] sources)
    {
        BatchLayout layout = domain.Layout;
        int size = domain.Element.Space(field).Size;
        int ofImplicit = field == FieldKind.Magnetic ? Implicit : (int)field;
        stages[ofImplicit] = new(Array.ConvertAll(sources, source => source.Source));
        stages[(int)field] = new(Array.ConvertAll(sources, source => source.Source));
        loads[(int)field] = new BatchLoads<T>?[layout.BatchCount];
        bool lossy = Array.Exists(layout.Kinds, kind => kind.HasAny(CellKinds.Lossy(field)));
        damping[(int)field] = lossy ? new(domain, field, MassCombination.LossAlone) : null;
        BatchMatrices<T>? unitMass = domain.MostPoles(field) > 0 ? BatchMatrices<T>.UnitMass(domain, field) : null;
        unitMasses[(int)field] = unitMass;
        var arena =
            new Arena<T>(layout.Sum(kind => kind.HasAny(CellKinds.Loaded(field)) ? BatchLoads<T>.StateSize : 0));
        domain.Team.ForEach(batch =>
        {
            CellKind kind = layout.Kind(batch);
            int row = kind.HasAny(CellKind.Implicit) ? ofImplicit : (int)field;
            LoadStage stage = stages[row];

            // Sources are real, so the batches that hold an imaginary part get none.
            SourcePoints[] sourcesOfPart = batch < layout.PartBatches ? sources : [];
            BatchSources<T>? acting = kind.HasAny(CellKinds.Sourced(field))
                ? new(size, layout.Cells(batch), sourcesOfPart, kind.IsStretched() ? layer : null)
                : null;
            BatchMatrices<T>? losses = kind.HasAny(CellKinds.Lossy(field)) ? damping[(int)field] : null;
            BatchPoles<T>? poles = kind.HasAny(CellKinds.Dispersive(field))
                ? new(batch, new PoleStates<T>(domain, batch, field, size), unitMass!, stage)
                : null;
            loads[row][batch] = kind.HasAny(CellKinds.Loaded(field))
                ? new(field, batch, stage, acting, losses, poles, stateful[batch], arena)
                {
                    Held =
                        kind.HasAny(CellKind.NearImplicit) ? new(BatchLoads<T>.CarryLength(field, kind, size)) : null,
                }
                : null;
        });
    }
}
