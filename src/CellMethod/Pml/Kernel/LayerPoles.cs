using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Poles;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// The term that a dispersive medium adds in the perfectly matched layer, for one field on one batch of cells (one cell
/// in each SIMD lane). A <see cref="LayerBatch{T}"/> keeps a memory of the field at its quadrature points, V of the
/// vector or ψ of the scalar, and applies the material's ε ∂t + σ to it. This class runs after that. It lets the same
/// memory drive a second set of the medium's Drude and Lorentz poles, and adds their current to the load (right-hand
/// side).
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class LayerPoles<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FieldKind field;
    private readonly LayerTables<T> tables;
    private readonly PinnedArray<T> memory;
    private readonly PinnedArray<T> previous;
    private readonly PoleStates<T> poles;

    // For each point, this turns the current into the load. It is a 2 × 2 matrix by rows, or a number for the scalar.
    private readonly PinnedArray<T> weights;

    public LayerPoles(
        BatchDomain domain, int batch, FieldKind field, LayerProfile profile, LayerTables<T> tables,
        PinnedArray<T> memory)
    {
        (this.field, this.tables, this.memory) = (field, tables, memory);
        (previous, poles) = (new(memory.Length), new(domain, batch, field, memory.Length));
        weights = new((field == FieldKind.Electric ? 4 : 1) * tables.Points);
        ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
        for (int i = 0; i < cells.Length * tables.Points; i++)
        {
            var (lane, point) = Math.DivRem(i, tables.Points);
            var (corner, q) = Math.DivRem(point, tables.Rule.Count);
            var at = new CornerPoint(cells[lane], corner, tables.Rule.Points[q]);
            Matrix3 jacobian = domain.System.Map(at).Jacobian;
            var (axes, rates) = profile.At(at);
            Matrix3 frame = (rates.X - rates.Y) * jacobian.Determinant * (jacobian.Inverse() * axes);
            ReadOnlySpan<double> weight =
                field == FieldKind.Electric ? [frame.XX, -frame.XY, frame.YX, -frame.YY] : [-jacobian.Determinant];
            LaneMath<T>.WriteLane(weight, weights.Span[(weight.Length * point)..], lane);
        }
    }

    public IEnumerable<PinnedArray<T>> State => [previous, poles.State];

    public long Bytes => previous.Bytes + poles.Bytes + weights.Bytes;

    /// <summary>
    /// Adds the poles' term to <c>load</c> and advances their state by the step. It does nothing if they belong to the
    /// other field.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(FieldKind field, Span<T> load, double step)
    {
        if (field != this.field)
        {
            return;
        }

        Bounds.Assert(load.Length == tables.Of(field).Size);
        Span<T> scratch = LaneMath<T>.Aligned(stackalloc T[2 * memory.Length + 1]);
        Span<T> current = scratch[..memory.Length], parts = scratch[memory.Length..];

        // The poles are driven by the mean of the memory before and after this step.
        LaneMath<T>.Combine(previous.Span, T.Broadcast(0.5), T.Broadcast(0.5), memory.Span);
        poles.Advance(previous.Span, step / 2, step, current);
        memory.Span.CopyTo(previous.Span);
        if (field == FieldKind.Magnetic)
        {
            for (int point = 0; point < parts.Length; point++)
            {
                parts[point] = weights.Span[point] * current[point];
            }
        }
        else
        {
            for (int part = 0, count = tables.Rule.Count; part < parts.Length / count; part++)
            {
                var (corner, component) = Math.DivRem(part, 2);
                for (int q = 0, point = corner * count; q < count; q++, point++)
                {
                    Span<T> row = weights.Span.Slice(4 * point + 2 * component, 2);
                    parts[part * count + q] =
                        T.MultiplyAdd(row[0], current[2 * point], row[1] * current[2 * point + 1]);
                }
            }
        }

        AddTested(tables.Of(field), parts, load);
    }

    /// <summary>
    /// Integrates values at the points against the basis functions, and adds the result to the load. For that it
    /// overwrites each pair of mirror images in <c>values</c> with their sum and difference.
    /// </summary>
    private static void AddTested(PointTransfer<T> transfer, Span<T> values, Span<T> load)
    {
        ReadOnlySpan<nint> pairs = transfer.Pairs.Order.Span[..transfer.Pairs.Paired];
        for (Span<T> run = values; !run.IsEmpty; run = run[transfer.Pairs.Count..])
        {
            for (int i = 0; i < pairs.Length; i += 2)
            {
                ref T even = ref run[(int)pairs[i]], odd = ref run[(int)pairs[i + 1]];
                (even, odd) = (even + odd, even - odd);
            }
        }

        fixed (T* x = values, y = load)
        {
            T one = T.Broadcast(1);
            var nothing = new FetchAhead(x, x, 1);
            transfer.Test.AddProduct(x, &one, y, ref nothing);
        }
    }
}
