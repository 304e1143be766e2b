using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Poles;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>The sources, losses and stateful loads of all batches.</summary>
internal sealed class LoadSet<T>
    where T : unmanaged, ILanes<T>
{
    // The f of implicit cells stands at other instants, so it follows the two fields as a third.
    private const int Implicit = 2;

    private readonly BatchDomain domain;
    private readonly LoadStage[] stages = new LoadStage[3];
    private readonly BatchLoads<T>?[][] loads = new BatchLoads<T>?[3][];
    private readonly BatchMatrices<T>?[] damping = new BatchMatrices<T>?[2];
    private readonly BatchMatrices<T>?[] unitMasses = new BatchMatrices<T>?[2];
    private readonly LayerProfile? layer;
    private readonly StatefulLoad<T>?[] stateful;
    private readonly PinnedArray<T>[][] states;

    /// <summary>The stateful loads are given by batch. The layer stretches the sources in it.</summary>
    public LoadSet(BatchDomain domain, SourcePoints[] sources, LayerProfile? layer, StatefulLoad<T>?[] stateful)
    {
        (this.domain, this.layer, this.stateful) = (domain, layer, stateful);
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

    /// <summary>By batch.</summary>
    public BatchLoads<T>?[] Of(FieldKind field) => loads[(int)field];

    public LoadStage Stage(FieldKind field) => stages[(int)field];

    /// <summary>Those of f on a batch of implicit cells, which the sweep does not see.</summary>
    public BatchLoads<T>? OfImplicit(int batch) => loads[Implicit][batch];

    /// <summary>Collective. Stored is the energy that the poles hold.</summary>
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

    public void Reset()
    {
        for (int batch = 0; batch < stateful.Length; batch++)
        {
            Array.ForEach(states[batch], part => part.Span.Clear());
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

    // What carries over from step to step. The order is part of the checkpoint format.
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
        BatchMatrices<T>? unitMass = unitMasses[(int)field] =
            domain.MostPoles(field) > 0 ? BatchMatrices<T>.UnitMass(domain, field) : null;
        var arena =
            new Arena<T>(layout.Sum(kind => kind.HasAny(CellKinds.Loaded(field)) ? BatchLoads<T>.StateSize : 0));
        domain.Team.ForEach(batch =>
        {
            CellKind kind = layout.Kind(batch);
            int row = kind.HasAny(CellKind.Implicit) ? ofImplicit : (int)field;
            LoadStage stage = stages[row];

            // Sources are real.
            BatchSources<T>? acting = kind.HasAny(CellKinds.Sourced(field))
                ? new(size, layout.Cells(batch), batch < layout.PartBatches
                    ? sources
                    : [], kind.IsStretched() ? layer : null)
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
