using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// The load of one field x in one batch of cells (one cell in each SIMD lane): all terms of its equation beside the
/// curl. These are sources, losses −D x, Drude or Lorentz poles, and a stateful load, which is the matched layer. The
/// class also keeps account of the energy that they have put in and taken out.
/// </summary>
/// <remarks>
/// A time step calls <see cref="AddTo"/> before it updates the field, and <see cref="Settle"/> afterwards. The caller
/// lends the carry, which is the memory for values that must last from one call to the other, so that it can stay in
/// cache. Losses enter as −D x here and as step/2 × D in the inverse mass, which together are the trapezoidal rule.
/// </remarks>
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
    /// <summary>The number of SIMD vectors in <see cref="State"/>.</summary>
    public const int StateSize = 4;

    /// <summary>
    /// The batch's own carry, if its update is corrected after the pass over the mesh, as near implicit cells. Then
    /// <see cref="Settle"/> does nothing, and <see cref="SettleHeld"/> takes its place.
    /// </summary>
    public PinnedArray<T>? Held { get; init; }

    /// <summary>The energy account of the sources, followed by that of the losses and the stateful load.</summary>
    public PinnedArray<T> State { get; } = arena.Take(StateSize);

    public BatchSources<T>? Sources => sources;

    public BatchPoles<T>? Poles => poles;

    /// <summary>The work that the sources have done on this batch so far.</summary>
    public double Work => OfSources.UntilNow;

    /// <summary>
    /// The energy that the losses and the stateful load have taken out so far. The poles keep an account of their own.
    /// </summary>
    public double Loss => -OfPassive.UntilNow;

    public long Bytes => State.Bytes + (sources?.Bytes ?? 0) + (poles?.Bytes ?? 0);

    private ref EnergyAccount<T> OfSources { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref Account(0); }

    private ref EnergyAccount<T> OfPassive { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref Account(2); }

    /// <summary>
    /// Returns the length of the carry for a field of <c>size</c> coefficients. It holds the sources' load, the
    /// stateful load, and the field's old values for the poles and for the losses, as far as cells of this kind have
    /// them.
    /// </summary>
    public static int CarryLength(FieldKind field, CellKind kind, int size) =>
        size * ushort.PopCount((ushort)(kind & CellKinds.Loaded(field)));

    /// <summary>
    /// Computes load += sources + stateful load + poles' load − D x, where <c>values</c> is x before its update.
    /// </summary>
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
    /// Does the work of <see cref="AddTo"/>, but returns the load by itself. The result lies in the carry if the
    /// stateful load is the only one, and otherwise in <c>scratch</c>.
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

    /// <summary>
    /// Advances the poles and completes the energy accounts, where <c>values</c> is x after its update.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(ReadOnlySpan<T> values, Span<T> carry)
    {
        if (Held is null)
        {
            Complete(values, carry);
        }
    }

    /// <summary>
    /// Does the work of <see cref="Settle"/> for a batch with its own carry, once its update has been corrected.
    /// </summary>
    public void SettleHeld(ReadOnlySpan<T> values) => Complete(values, Held!.Span);

    /// <summary>
    /// Records work that a source has done in this update other than through a load, as a driven wall does.
    /// </summary>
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

    /// <summary>Cuts the next <c>size</c> vectors off the front of the carry, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Take(ref Span<T> carry, int size)
    {
        Span<T> first = carry[..size];
        carry = carry[size..];
        return first;
    }
}
