using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// The uniaxial matched layer on one block, as a load at quadrature points. With s_x = 1 + σ_x I, where I = 1 / (α + ∂t),
/// ε becomes ε diag(s_y / s_x, s_x / s_y) and μ becomes μ s_x s_y. I is the same forward sum in all three, so the layer is matched for
/// the discrete time step as well, and the masses stay as they are.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class LayerBlock<T> : IStatefulLoad<T>
    where T : unmanaged, ILanes<T>
{
    private const int MediumSize = 5;

    private readonly LayerTables<T> tables;
    private readonly int corners;
    private readonly int points;
    private readonly int scratchSize;

    // By point: σ_x, σ_y.
    private readonly PinnedArray<T> rates;

    // By corner: A⁻¹ by rows.
    private readonly PinnedArray<T> frames;

    // J ε_xx, J ε_yy, J σ, J μ, J ρ: once, or by point if the medium varies.
    private readonly PinnedArray<T> media;
    private readonly int mediumStride;
    private readonly PinnedArray<T> smoothing;
    private readonly double forgetting;

    public LayerBlock(BlockDomain domain, int block, LayerProfile profile, LayerTables<T> tables, Arena<T> arena)
    {
        (this.tables, corners) = (tables, domain.Element.Shape.Corners);
        points = corners * tables.Rule.Count;
        scratchSize = Math.Max(points, domain.Element.Vector.Size) + SharedMatrix<T>.Overrun;
        mediumStride = MediumStride(domain.Layout.Kind(block));
        (frames, smoothing, media) = (arena.Take(4 * corners), arena.Take(1), arena.Take(Math.Max(MediumSize, mediumStride * points)));
        (rates, State) = (arena.Take(2 * points), arena.Take(4 * points));
        forgetting = profile.Forgetting;
        ReadOnlySpan<int> cells = domain.Layout.Cells(block);
        for (int lane = 0; lane < cells.Length; lane++)
        {
            FillLane(domain.System, cells[lane], lane, profile);
        }
    }

    /// <summary>By point (V_x, V_y), where V = I u / s; then by point (Φ, ψ), where Φ = I f and ψ = (s_x s_y − 1) f.</summary>
    public PinnedArray<T> State { get; }

    /// <summary>What a block of this kind takes from the arena.</summary>
    public static int Length(IElement element, CellKind kind)
    {
        int corners = element.Shape.Corners, points = corners * (element.Order + 1) * (element.Order + 1);
        return kind.HasAny(CellKind.Layer) ? 4 * corners + 1 + Math.Max(MediumSize, MediumStride(kind) * points) + 6 * points : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(FieldKind field, T* load, T* values, double step)
    {
        byte* memory = stackalloc byte[(3 * scratchSize + 1) * sizeof(T)];
        T* scratch = (T*)(((nint)memory + sizeof(T) - 1) & -sizeof(T));
        if (field == FieldKind.Vector)
        {
            AddToVector(load, values, step, scratch);
        }
        else
        {
            AddToScalar(load, values, step, scratch);
        }
    }

    private static int MediumStride(CellKind kind) => kind.HasAny(CellKind.DenseVector | CellKind.DenseScalar) ? MediumSize : 0;

    // With v = V′ = u − (σ_x + α) V, the load on x is (σ_x − σ_y)(ε v + σ V), and on y alike.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToVector(T* load, T* u, double step, T* scratch)
    {
        T* first = scratch + scratchSize, second = first + scratchSize, rate = rates.Start, memory = State.Start, medium = media.Start;
        T half = T.Broadcast(step / 2), alpha = T.Broadcast(forgetting);

        // Each product fetches what a later loop needs: this corner's data, the scalar's, the next corner's.
        int perCorner = 2 * tables.Rule.Count;
        Prefetch<T>.Range(frames.Start, frames.Length + 1 + MediumSize);
        for (int corner = 0; corner < corners; corner++)
        {
            tables.Vector(corner, 0).Evaluate(u, first, memory, perCorner);
            tables.Vector(corner, 1).Evaluate(u, second, rate, perCorner);
            T* inverse = frames.Start + 4 * corner;
            T a = inverse[0], b = inverse[1], c = inverse[2], d = inverse[3];
            for (T* e1 = first, e2 = second, end = first + tables.Rule.Count; e1 < end; e1++, e2++, rate += 2, memory += 2, medium += mediumStride)
            {
                T vx = T.MultiplySubtract(rate[0] + alpha, memory[0], T.MultiplyAdd(c, *e2, a * *e1));
                T vy = T.MultiplySubtract(rate[1] + alpha, memory[1], T.MultiplyAdd(d, *e2, b * *e1));
                T midX = T.MultiplyAdd(half, vx, memory[0]), midY = T.MultiplyAdd(half, vy, memory[1]), difference = rate[0] - rate[1];
                memory[0] = T.MultiplyAdd(half, vx, midX);
                memory[1] = T.MultiplyAdd(half, vy, midY);
                T loadX = difference * T.MultiplyAdd(medium[2], midX, medium[0] * vx), minusLoadY = difference * T.MultiplyAdd(medium[2], midY, medium[1] * vy);
                *e1 = T.MultiplySubtract(b, minusLoadY, a * loadX);
                *e2 = T.MultiplySubtract(d, minusLoadY, c * loadX);
            }

            tables.Vector(corner, 0).AddTested(first, scratch, load, memory - perCorner + 2 * points, perCorner);
            tables.Vector(corner, 1).AddTested(second, scratch, load, memory, perCorner);
        }
    }

    // With ψ′ = (σ_x + σ_y) f + σ_x σ_y Φ − α ψ, the load is −μ ψ′ − ρ ψ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToScalar(T* load, T* f, double step, T* scratch)
    {
        T* atPoints = scratch + scratchSize, rate = rates.Start, memory = State.Start + 2 * points, medium = media.Start;
        T half = T.Broadcast(step / 2), whole = T.Broadcast(step), alpha = T.Broadcast(forgetting);
        tables.Scalar.Evaluate(f, atPoints, memory, 2 * points);
        for (T* value = atPoints, end = atPoints + points; value < end; value++, rate += 2, memory += 2, medium += mediumStride)
        {
            T f0 = *value, phi = memory[0], psi = memory[1];
            T change = T.MultiplySubtract(alpha, psi, T.MultiplyAdd(rate[0] * rate[1], phi, (rate[0] + rate[1]) * f0));
            memory[0] = T.MultiplyAdd(whole, T.MultiplySubtract(alpha, phi, f0), phi);
            memory[1] = T.MultiplyAdd(whole, change, psi);
            *value = T.MultiplySubtract(medium[3], change, T.MultiplySubtract(medium[4], T.MultiplyAdd(half, change, psi), default));
        }

        tables.Scalar.AddTested(atPoints, scratch, load, load, 0);
        tables.Roughness.Multiply(f, scratch, load, 0);
        LaneMath<T>.AddScaled(load, *smoothing.Start, scratch, tables.Roughness.Rows);
    }

    private void FillLane(WaveSystem system, int cell, int lane, LayerProfile profile)
    {
        Medium medium = system.Media[cell];
        double lightest = double.PositiveInfinity;
        for (int point = 0; point < points; point++)
        {
            var (corner, q) = Math.DivRem(point, tables.Rule.Count);
            var (position, jacobian) = system.Mesh.Map(new(cell, corner, tables.Rule.Points[q]));
            double j = jacobian.Determinant, mass = j * medium.ScalarMass.At(position);
            Matrix2 inverse = jacobian.Inverse(), epsilon = j * medium.VectorMass.At(position);
            Point rate = profile.Rates(position);
            LaneMath<T>.WriteLane([rate.X, rate.Y], rates.Start + 2 * point, lane);
            LaneMath<T>.WriteLane([inverse.XX, inverse.XY, inverse.YX, inverse.YY], frames.Start + 4 * corner, lane);
            double sigma = j * medium.VectorLoss.At(position), rho = j * medium.ScalarLoss.At(position);
            LaneMath<T>.WriteLane([epsilon.XX, epsilon.YY, sigma, mass, rho], media.Start + mediumStride * point, lane);
            lightest = Math.Min(lightest, mass);
        }

        LaneMath<T>.Lane(smoothing.Start, 0, lane) = -profile.Smoothing(cell) * lightest;
    }
}
