using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Poles;

/// <summary>
/// The state of the Drude and Lorentz poles of dispersive media in one batch of cells (one cell in each SIMD lane).
/// Each pole has a polarization P with P″ + γ P′ + ω₀² P = w x, and its current J = P′, for each of some values x: the
/// coefficients of a field, or the matched layer's memories of it.
/// </summary>
/// <remarks>
/// P and J are stepped by the trapezoidal rule. With h half the step and x̂ the value in the middle of the step, the
/// current there is Ĵ = (J − h ω₀² P + h w x̂) / (1 + h γ + h² ω₀²).
/// </remarks>
internal sealed class PoleStates<T>
    where T : unmanaged, ILanes<T>
{
    // For each pole this holds w, ω₀², γ and 1 / w. They are zero in a lane that has fewer poles.
    private readonly PinnedArray<T> poles;
    private readonly int size;

    public PoleStates(BatchDomain domain, int batch, FieldKind field, int size)
    {
        this.size = size;
        Count = domain.MostPoles(field);
        poles = new(4 * Count);
        State = new(2 * Count * size);
        ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
        for (int lane = 0; lane < cells.Length; lane++)
        {
            foreach (var (index, (weight, resonance, damping)) in domain.System.Media[cells[lane]].Poles(field).Index())
            {
                LaneMath<T>.WriteLane(
                    [weight, resonance * resonance, damping, 1 / weight], poles.Span[(4 * index)..], lane);
            }
        }
    }

    public int Count { get; }

    /// <summary>For each pole, all values of J and then all values of P.</summary>
    public PinnedArray<T> State { get; }

    public long Bytes => poles.Bytes + State.Bytes;

    /// <summary>
    /// Sets <c>sum</c> to Σ Ĵ over the poles, as it would be if x̂ were <c>x</c>. The state does not change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(ReadOnlySpan<T> x, double h, Span<T> sum)
    {
        sum.Clear();
        for (int pole = 0; pole < Count; pole++)
        {
            var (ofJ, ofP, ofX) = Factors(pole, h);
            Span<T> j = Current(pole), p = Polarization(pole);
            for (int i = 0; i < j.Length; i++)
            {
                sum[i] += T.MultiplyAdd(ofX, x[i], T.MultiplySubtract(ofP, p[i], ofJ * j[i]));
            }
        }
    }

    /// <summary>Takes a step in which x̂ is <c>x</c>, and sets <c>sum</c> to Σ Ĵ over the poles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(ReadOnlySpan<T> x, double h, double step, Span<T> sum)
    {
        sum.Clear();
        T length = T.Broadcast(step), beyond = T.Broadcast(step / h);
        for (int pole = 0; pole < Count; pole++)
        {
            var (ofJ, ofP, ofX) = Factors(pole, h);
            Span<T> j = Current(pole), p = Polarization(pole);
            for (int i = 0; i < j.Length; i++)
            {
                T middle = T.MultiplyAdd(ofX, x[i], T.MultiplySubtract(ofP, p[i], ofJ * j[i]));
                j[i] = T.MultiplyAdd(beyond, middle - j[i], j[i]);
                p[i] = T.MultiplyAdd(length, middle, p[i]);
                sum[i] += middle;
            }
        }
    }

    /// <summary>
    /// Returns each cell's energy Σ (J² + ω₀² P²) / 2w and its rate of loss Σ γ J² / w, with the squares taken in the
    /// norm of the given mass matrix.
    /// </summary>
    public (T Energy, T Dissipation) Measure(BatchMatrices<T> mass, int batch)
    {
        T energy = default, dissipation = default;
        for (int pole = 0; pole < Count; pole++)
        {
            Span<T> own = poles.Span[(4 * pole)..], j = Current(pole), p = Polarization(pole);
            T kinetic = own[3] * mass.Product(batch, j, j);
            energy += T.Broadcast(0.5) * (kinetic + own[3] * own[1] * mass.Product(batch, p, p));
            dissipation += own[2] * kinetic;
        }

        return (energy, dissipation);
    }

    private Span<T> Current(int pole) => State.Span.Slice(2 * pole * size, size);

    private Span<T> Polarization(int pole) => State.Span.Slice((2 * pole + 1) * size, size);

    /// <summary>Returns the factors in Ĵ = OfJ × J − OfP × P + OfX × x̂.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T OfJ, T OfP, T OfX) Factors(int pole, double h)
    {
        Span<T> own = poles.Span.Slice(4 * pole, 3);
        T half = T.Broadcast(h), one = T.Broadcast(1);
        T ofJ = one / T.MultiplyAdd(half, T.MultiplyAdd(half, own[1], own[2]), one);
        return (ofJ, ofJ * half * own[1], ofJ * half * own[0]);
    }
}
