using System.Runtime.CompilerServices;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// The perfectly matched layer on a batch of straight cells of constant material (one cell in each SIMD lane) that it
/// stretches along one axis only, here called x. It gives the load, the layer's term on the right-hand side, for the
/// vector field u and the scalar field f.
/// </summary>
/// <remarks>
/// Unlike <see cref="LayerBatch{T}"/>, it needs no quadrature points. The damping rate acts on the coefficients of the
/// basis φ as the matrix Σ = ∫ rate φ φᵀ, and the stretch is s = 1 + Σ I, with I = 1 / (α + ∂t) and the frequency shift
/// α. The memories are what s adds to the fields: Y_x = (1 − s⁻¹) u_x, Y_y = (s − 1) u_y and ψ = (s − 1) f. The
/// smoothing, which damps the <see cref="RoughPart"/> of f, is part of the scalar's Σ.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class SideBatch<T> : StatefulLoad<T>
    where T : unmanaged, ILanes<T>
{
    // The medium is J ε_xx, J ε_yy, J σ, J μ and J ρ. Here σ and ρ are the electric and the magnetic conductivity, and
    // J is the determinant of the Jacobian A of a corner, the part of a cell at one vertex.
    private const int MediumSize = 5;

    // These are Σ for one component of u on each corner, and Σ for f on the whole cell.
    private readonly SymmetricLanes<T> onCorners;
    private readonly SymmetricLanes<T> onCell;
    private readonly int corners;
    private readonly int vectors;
    private readonly double alpha;

    // This holds each corner's frame, which is A⁻¹ times the layer's axes, by rows. The medium and the memories follow.
    private readonly PinnedArray<T> data;
    private readonly T* medium;

    public SideBatch(BatchDomain domain, int batch, LayerProfile profile, LayerTables<T> tables)
    {
        IElement element = domain.Element;
        (corners, vectors, alpha) = (element.Shape.Corners, element.Electric.Size, profile.Alpha);
        (onCorners, onCell) = (new(vectors / corners / 2, corners), new(element.Magnetic.Size));
        data = new(4 * corners + MediumSize + vectors + onCell.Size);
        medium = data.Start + 4 * corners;
        ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
        for (int lane = 0; lane < cells.Length; lane++)
        {
            FillLane(domain.System, cells[lane], lane, profile, tables);
        }
    }

    /// <summary>The memories: Y_x and Y_y for each corner, and then ψ.</summary>
    public override IEnumerable<PinnedArray<T>> State => [data.Slice(4 * corners + MediumSize, vectors + onCell.Size)];

    public override long Bytes => data.Bytes + onCorners.Bytes + onCell.Bytes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Evaluate(FieldKind field, Span<T> load, ReadOnlySpan<T> values, double step)
    {
        Bounds.Assert(
            values.Length == (field == FieldKind.Electric ? vectors : onCell.Size) && load.Length == values.Length);
        fixed (T* x = values, y = load, scratch = LaneMath<T>.Aligned(stackalloc T[2 * values.Length + 1]))
        {
            return field == FieldKind.Electric ? OnVector(y, x, step, scratch) : OnScalar(y, x, step, scratch);
        }
    }

    /// <summary>
    /// Writes the load of u, advances its memories, and returns load · u. They obey Y_x′ = Σ (u_x − Y_x) − α Y_x and
    /// Y_y′ = Σ u_y − α Y_y. The load is ε Y′ + σ Y along x, and minus that along y.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T OnVector(T* load, T* u, double step, T* scratch)
    {
        onCorners.FetchStart();
        nint m = onCorners.Size, second = m * sizeof(T);
        T* memory = medium + MediumSize, change = scratch + vectors;
        T minusAlpha = T.Broadcast(-alpha);
        for (nint first = 0, corner = 0; corner < corners; corner++, first += 2 * m)
        {
            T* frame = data.Start + 4 * corner, e = u + first, old = memory + first, z = scratch + first,
                w = change + first;
            T a = frame[0], b = frame[1], c = frame[2], d = frame[3];
            for (nint i = 0, j = second; i < second; i += sizeof(T), j += sizeof(T))
            {
                T e1 = At(e, i), e2 = At(e, j), x = At(old, i);
                At(z, i) = T.MultiplyAdd(c, e2, a * e1) - x;
                At(z, j) = T.MultiplyAdd(d, e2, b * e1);
                At(w, i) = minusAlpha * x;
                At(w, j) = minusAlpha * At(old, j);
            }
        }

        onCorners.AddProduct(new(scratch, vectors), T.Broadcast(1), new(change, vectors), runs: 2);

        // In the middle of the step, ε Y′ + σ Y = (ε + σ τ / 2) Y′ + σ Y_old.
        T length = T.Broadcast(step), sigma = medium[2], half = T.Broadcast(step / 2);
        T epsilonX = T.MultiplyAdd(half, sigma, medium[0]), epsilonY = T.MultiplyAdd(half, sigma, medium[1]);
        T power1 = default, power2 = default;
        for (nint first = 0, corner = 0; corner < corners; corner++, first += 2 * m)
        {
            T* frame = data.Start + 4 * corner, own = load + first, e = u + first, old = memory + first,
                w = change + first;
            T a = frame[0], b = frame[1], c = frame[2], d = frame[3];
            for (nint i = 0, j = second; i < second; i += sizeof(T), j += sizeof(T))
            {
                T x = Advance(ref At(old, i), At(w, i), length, epsilonX, sigma);
                T y = Advance(ref At(old, j), At(w, j), length, epsilonY, sigma);
                T.Accumulate(ref power1, At(own, i) = T.MultiplySubtract(b, y, a * x), At(e, i));
                T.Accumulate(ref power2, At(own, j) = T.MultiplySubtract(d, y, c * x), At(e, j));
            }
        }

        return power1 + power2;
    }

    /// <summary>
    /// Writes the load of f, advances its memory, and returns load · f. The memory obeys ψ′ = Σ f − α ψ, and the load
    /// is −μ ψ′ − ρ ψ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T OnScalar(T* load, T* f, double step, T* change)
    {
        onCell.FetchStart();
        int size = onCell.Size;
        nint bytes = size * sizeof(T);
        T* psi = medium + MediumSize + vectors;
        T minusAlpha = T.Broadcast(-alpha);
        for (nint i = 0; i < bytes; i += sizeof(T))
        {
            At(change, i) = minusAlpha * At(psi, i);
        }

        onCell.AddProduct(new(f, size), T.Broadcast(1), new(change, size));
        T length = T.Broadcast(step), minusRho = default(T) - medium[4], power = default;
        T minusMu = T.MultiplyAdd(T.Broadcast(step / 2), minusRho, default(T) - medium[3]);
        for (nint i = 0; i < bytes; i += sizeof(T))
        {
            T.Accumulate(
                ref power, At(load, i) = Advance(ref At(psi, i), At(change, i), length, minusMu, minusRho), At(f, i));
        }

        return power;
    }

    /// <summary>Takes a forward Euler step of a memory, and returns mass × change + loss × its old value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Advance(ref T memory, T change, T step, T mass, T loss)
    {
        T old = memory, load = T.MultiplyAdd(loss, old, mass * change);
        memory = T.MultiplyAdd(step, change, old);
        return load;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At(T* start, nint bytes) => ref *(T*)((byte*)start + bytes);

    /// <summary>
    /// Stores one cell's matrices Σ, frames and medium. If it is stretched along y, the axes are exchanged.
    /// </summary>
    private void FillLane(WaveSystem system, int cell, int lane, LayerProfile profile, LayerTables<T> tables)
    {
        bool alongY = LayerCells.Axes(system.Mesh, system.Layer!, cell).Y;
        int count = tables.Rule.Count;
        double[] weights = new double[tables.Points];
        for (int point = 0; point < weights.Length; point++)
        {
            Point rates = profile.At(new(cell, point / count, tables.Rule.Points[point % count])).Rates;
            weights[point] = tables.Rule.Weights[point % count] * (alongY ? rates.Y : rates.X);
        }

        DenseMatrix rate = tables.ScalarsByFunction.WeightedGram(weights);
        rate.Add(profile.Smoothing(cell), tables.RoughMass);
        onCell.Write(0, lane, rate);
        for (int corner = 0; corner < corners; corner++)
        {
            onCorners.Write(corner, lane, tables.MembersByFunction.WeightedGram(weights.AsSpan(corner * count, count)));
            Matrix3 inverse = system.Metric.CornerFrame(cell, corner).Inverse();
            ReadOnlySpan<double> frame = alongY
                ? [inverse.XY, inverse.XX, inverse.YY, inverse.YX]
                : [inverse.XX, inverse.XY, inverse.YX, inverse.YY];
            LaneMath<T>.WriteLane(frame, data.Span[(4 * corner)..], lane);
        }

        var (epsilon, mu, sigma, rho) = system.Media[cell];
        var (first, second) = alongY
            ? (epsilon.Constant.YY, epsilon.Constant.XX)
            : (epsilon.Constant.XX, epsilon.Constant.YY);
        Span<double> own = [first, second, sigma.Constant, mu.Constant.ZZ, rho.Constant];
        VectorMath.Scale(own, system.Metric.CornerFrame(cell, 0).Determinant);
        LaneMath<T>.WriteLane(own, data.Span[(4 * corners)..], lane);
    }
}
