using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>A load that depends on the field and its past.</summary>
internal unsafe interface IStatefulLoad<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>load += the term for the current field, and its state advances by the step.</summary>
    void AddTo(FieldKind field, T* load, T* values, double step);
}

/// <summary>
/// Everything beside the curl that acts on one field in one block, with the energy that it has put in and taken out.
/// Losses enter as −D x here and as step/2 × D in the inverse mass, which together are the trapezoidal rule.
/// </summary>
internal sealed unsafe class BlockLoads<T>(
    FieldKind field, int block, int size, LoadStage stage, BlockSources<T>? sources, BlockMatrices<T>? damping, IStatefulLoad<T>? layer, Arena<T> arena)
    where T : unmanaged, ILanes<T>
{
    private const int LedgerSize = 4;

    private readonly PinnedArray<T>? driving = sources is null ? null : arena.Take(size);
    private readonly PinnedArray<T>? draining = damping is null && layer is null ? null : arena.Take(size);
    private readonly PinnedArray<T>? before = damping is null ? null : arena.Take(size);

    /// <summary>The ledger: work and the part of it that lies ahead, then the same for the loss, as negative work.</summary>
    public PinnedArray<T> State { get; } = arena.Take(LedgerSize);

    public double Work => LaneMath<T>.Sum(Ledger[0] - Ledger[1]);

    public double Loss => LaneMath<T>.Sum(Ledger[3] - Ledger[2]);

    public long Bytes => State.Bytes + (driving?.Bytes ?? 0) + (draining?.Bytes ?? 0) + (before?.Bytes ?? 0) + (sources?.Bytes ?? 0);

    private T* Ledger => State.Start;

    /// <summary>What a block of this kind takes from the arena.</summary>
    public static int Length(FieldKind field, CellKind kind, int size) => !kind.HasAny(CellKinds.Loaded(field)) ? 0 : LedgerSize
        + (kind.HasAny(CellKinds.Sourced(field)) ? size : 0)
        + (kind.HasAny(CellKinds.Lossy(field)) ? 2 * size : kind.HasAny(CellKind.Layer) ? size : 0);

    /// <summary>Starts to load what the update will need from memory.</summary>
    public void Fetch()
    {
        Prefetch<T>.Range(Ledger, State.Length);
        if (draining is not null)
        {
            Prefetch<T>.Range(draining.Start, size);
        }
    }

    /// <summary>Before the update: load += sources + layer − D x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(T* load, T* values)
    {
        if (driving is not null)
        {
            sources!.Evaluate(stage, driving.Start);
            LaneMath<T>.AddScaled(load, T.Broadcast(1), driving.Start, size);
            BookOld(Ledger, values, driving.Start);
        }

        if (draining is not null)
        {
            LaneMath<T>.Clear(draining.Start, size);
            layer?.AddTo(field, draining.Start, values, stage.Step);
            damping?.AddProduct(block, values, -1, draining.Start);
            LaneMath<T>.AddScaled(load, T.Broadcast(1), draining.Start, size);
            if (before is null)
            {
                BookOld(Ledger + 2, values, draining.Start);
            }
            else
            {
                LaneMath<T>.Copy(values, before.Start, size);
            }
        }
    }

    /// <summary>After the update: completes the ledger.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(T* values)
    {
        if (driving is not null)
        {
            BookNew(Ledger, values, driving.Start);
        }

        if (before is not null)
        {
            damping!.AddProduct(block, before.Start, stage.Implicitness, draining!.Start);
            damping.AddProduct(block, values, -stage.Implicitness, draining.Start);
            BookOld(Ledger + 2, before.Start, draining.Start);
        }

        if (draining is not null)
        {
            BookNew(Ledger + 2, values, draining.Start);
        }
    }

    private void BookOld(T* account, T* values, T* load)
    {
        account[1] = default;
        Book(account, values, load, stage.Booking.Old, stage.Booking.OldAhead);
    }

    private void BookNew(T* account, T* values, T* load) => Book(account, values, load, stage.Booking.New, stage.Booking.NewAhead);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Book(T* account, T* values, T* load, double share, double shareAhead)
    {
        T half = T.Broadcast(stage.Step / 2) * LaneMath<T>.Dot(values, load, size);
        account[0] = T.MultiplyAdd(T.Broadcast(share), half, account[0]);
        account[1] = T.MultiplyAdd(T.Broadcast(shareAhead), half, account[1]);
    }
}
