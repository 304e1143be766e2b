using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// Everything beside the curl that acts on one field in one batch, with the energy that it has put in and taken out.
/// Losses enter as −D x here and as step/2 × D in the inverse mass, which together are the trapezoidal rule.
/// The caller lends the memory that is carried from <see cref="AddTo"/> to <see cref="Settle"/>, so
/// that it can stay in cache.
/// </summary>
[SkipLocalsInit]
internal sealed class BatchLoads<T>(
    FieldKind field,
    int batch,
    LoadStage stage,
    BatchSources<T>? sources,
    BatchMatrices<T>? damping,
    BatchPoles<T>? poles,
    StatefulLoad<T>? stateful,
    Arena<T> arena)
    where T : unmanaged, ILanes<T>
{
    public const int StateSize = 4;

    /// <summary>Its own carry, where the update is corrected after the sweep. The sweep then settles nothing.</summary>
    public PinnedArray<T>? Held { get; init; }

    /// <summary>The account of the sources, then that of the passive loads.</summary>
    public PinnedArray<T> State { get; } = arena.Take(StateSize);

    public BatchSources<T>? Sources => sources;

    public BatchPoles<T>? Poles => poles;

    public double Work => OfSources.UntilNow;

    public double Loss => -OfPassive.UntilNow;

    public long Bytes => State.Bytes + (sources?.Bytes ?? 0) + (poles?.Bytes ?? 0);

    private ref EnergyAccount<T> OfSources { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref Account(0); }

    private ref EnergyAccount<T> OfPassive { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref Account(2); }

    /// <summary>The sources' load, the stateful one and the old values, as far as the kind has them.</summary>
    public static int CarryLength(FieldKind field, CellKind kind, int size) =>
        size * ushort.PopCount((ushort)(kind & CellKinds.Loaded(field)));

    /// <summary>Before the update: load += sources + the stateful load − D x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<T> load, ReadOnlySpan<T> values, Span<T> carry)
    {
        carry = Held is null ? carry : Held.Span;
        State.PrefetchNext(StateSize);
        OfSources.BeginUpdate();
        OfPassive.BeginUpdate();
        if (sources is not null)
        {
            Span<T> own = Take(ref carry, values.Length);
            sources.Evaluate(stage, own);
            OfSources.Add(LaneMath<T>.AddAndDot(load, own, values), stage.Step, stage.Split.Old);
        }

        if (stateful is not null)
        {
            Span<T> own = Take(ref carry, values.Length);
            OfPassive.Add(stateful.Evaluate(field, own, values, stage.Step), stage.Step, stage.Split.Old);
            LaneMath<T>.AddScaled(load, T.Broadcast(1), own);
        }

        if (poles is not null)
        {
            values.CopyTo(Take(ref carry, values.Length));
            poles.AddTo(load, values);
        }

        if (damping is not null)
        {
            values.CopyTo(carry);
            damping.AddProduct(batch, values, -1, load);
        }
    }

    /// <summary>
    /// The same as a load of its own: in the carry if the stateful one is all, or else in the scratch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<T> Total(Span<T> scratch, ReadOnlySpan<T> values, Span<T> carry)
    {
        if (sources is not null || poles is not null || damping is not null || Held is not null)
        {
            scratch.Clear();
            AddTo(scratch, values, carry);
            return scratch;
        }

        Span<T> own = carry[..values.Length];
        OfPassive.BeginUpdate();
        OfPassive.Add(stateful!.Evaluate(field, own, values, stage.Step), stage.Step, stage.Split.Old);
        return own;
    }

    /// <summary>After the update: completes the accounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(ReadOnlySpan<T> values, Span<T> carry)
    {
        if (Held is null)
        {
            Complete(values, carry);
        }
    }

    /// <summary>The same after the correction of a held update.</summary>
    public void SettleHeld(ReadOnlySpan<T> values) => Complete(values, Held!.Span);

    /// <summary>Adds what a source has done in this update other than through a load.</summary>
    public void AddWork(T work) => OfSources.Add(work, 2, stage.Split.Old);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete(ReadOnlySpan<T> values, Span<T> carry)
    {
        if (sources is not null)
        {
            OfSources.Add(LaneMath<T>.Dot(values, Take(ref carry, values.Length)), stage.Step, stage.Split.New);
        }

        if (stateful is not null)
        {
            OfPassive.Add(LaneMath<T>.Dot(values, Take(ref carry, values.Length)), stage.Step, stage.Split.New);
        }

        poles?.Settle(Take(ref carry, values.Length), values);
        if (damping is not null)
        {
            var (ofOld, ofNew) = damping.ProductsWithBlend(
                batch, carry[..values.Length], stage.Implicitness - 1, values, -stage.Implicitness);
            OfPassive.Add(ofOld, stage.Step, stage.Split.Old);
            OfPassive.Add(ofNew, stage.Step, stage.Split.New);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref EnergyAccount<T> Account(int first) => ref Unsafe.As<T, EnergyAccount<T>>(ref State.Span[first]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Take(ref Span<T> carry, int size)
    {
        Span<T> first = carry[..size];
        carry = carry[size..];
        return first;
    }
}
