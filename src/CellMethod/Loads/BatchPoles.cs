using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Poles;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// The term that the Drude and Lorentz poles of a dispersive medium add to a field's equation, in one batch of cells
/// (one cell in each SIMD lane). The term, or load, is −M₁ Σ Ĵ, where M₁ is the mass matrix of vacuum and Ĵ each pole's
/// polarization current in the middle of the step. Here it is taken with the old field. The part that depends on the
/// field's change is in the inverse mass; see <see cref="Medium.ImplicitMass"/>.
/// </summary>
[SkipLocalsInit]
internal sealed class BatchPoles<T>(int batch, PoleStates<T> poles, BatchMatrices<T> unitMass, LoadStage stage)
    where T : unmanaged, ILanes<T>
{
    // The first two vectors are the account of the poles' work. The third is the energy that they stored at t = 0: the
    // half step that opens a run leaves O(τ²) there, for the time step τ.
    private readonly PinnedArray<T> account = new(3);

    /// <summary>The arrays that carry over from step to step, and so belong in a checkpoint.</summary>
    public PinnedArray<T>[] State => [poles.State, account];

    public long Bytes => poles.Bytes + account.Bytes;

    private ref EnergyAccount<T> Work => ref MemoryMarshal.Cast<T, EnergyAccount<T>>(account.Span)[0];

    /// <summary>
    /// Returns the energy that the poles hold at the instant at which fields are read, and the energy that they have
    /// lost.
    /// </summary>
    /// <param name="isAhead">
    /// Whether their field stands half a step after that instant, as the magnetic field does.
    /// </param>
    public (double Stored, double Loss) Balance(bool isAhead, double timeStep)
    {
        T stored = Stored(isAhead, timeStep);
        return (LaneMath<T>.Sum(stored), LaneMath<T>.Sum(account.Span[2] - stored) - Work.UntilNow);
    }

    /// <summary>Adds the poles' term to <c>load</c>, where <c>values</c> is the field before its update.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<T> load, ReadOnlySpan<T> values)
    {
        Span<T> current = LaneMath<T>.Aligned(stackalloc T[values.Length + 1]);
        poles.Predict(values, stage.Implicitness * stage.Step, current);
        unitMass.AddProduct(batch, current, -1, load);
    }

    /// <summary>Advances the poles, given the field before and after its update, and records their work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(ReadOnlySpan<T> before, ReadOnlySpan<T> after)
    {
        Span<T> scratch = LaneMath<T>.Aligned(stackalloc T[2 * after.Length + 1]);
        Span<T> middle = scratch[..after.Length], current = scratch[after.Length..], load = middle;
        before.CopyTo(middle);
        LaneMath<T>.Combine(middle, T.Broadcast(1 - stage.Implicitness), T.Broadcast(stage.Implicitness), after);
        poles.Advance(middle, stage.Implicitness * stage.Step, stage.Step, current);
        load.Clear();
        unitMass.AddProduct(batch, current, -1, load);
        Work.BeginUpdate();
        Work.Add(LaneMath<T>.Dot(before, load), stage.Step, stage.Split.Old);
        Work.Add(LaneMath<T>.Dot(after, load), stage.Step, stage.Split.New);

        // Only the half step that opens a run has such a split.
        if (stage.Split.Old == default)
        {
            account.Span[2] = Stored(isAhead: true, 2 * stage.Step);
        }
    }

    /// <summary>
    /// Returns the energy in the poles of each cell. If they are half a step ahead, what they took in and lost in that
    /// half is taken back.
    /// </summary>
    private T Stored(bool isAhead, double timeStep)
    {
        var (energy, dissipation) = poles.Measure(unitMass, batch);
        return isAhead ? energy + Work.Ahead + T.Broadcast(timeStep / 2) * dissipation : energy;
    }
}
