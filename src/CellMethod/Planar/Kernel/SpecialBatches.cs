using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// One worker's halves of a sweep on batches with loads or dense masses, and on any batch when the
/// sweep is no usual step.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class SpecialBatches<T, TOrder>(
    BatchLayout layout, CurlTables tables, LoadCarries<T> carries, AbsorbingSides walls, MovingWalls<T> moving)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    private readonly PinnedArray<T> load = new(Sizes<TOrder>.Vectors);
    private readonly PinnedArray<T> scalarCarry =
        new(BatchLoads<T>.CarryLength(FieldKind.Magnetic, CellKinds.Loaded(FieldKind.Magnetic), Sizes<TOrder>.Scalars));

    private readonly PinnedArray<T> oldTraces = new(6 * Sizes<TOrder>.Modes);
    private readonly PinnedArray<T> noMultipliers = new(6 * Sizes<TOrder>.Modes);

    /// <summary>The members' sums of the batch that is being finished, special or not.</summary>
    public PinnedArray<T> Sums { get; } = new(Sizes<TOrder>.Vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Carry(int batch) => carries[batch];

    /// <summary>u += step × Γ load on a uniform batch. The plain kernel does the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLoads(BatchLoads<T> loads, int batch, T* mixed, double step, T* u)
    {
        fixed (T* total =
            loads.Total(new(load.Start, Sizes<TOrder>.Vectors), new(u, Sizes<TOrder>.Vectors), carries[batch]))
        {
            VectorKernel<T, TOrder>.AddLoad(total, mixed, step, u);
        }
    }

    /// <summary>f += factor × (Ĉ u − load) on a uniform batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateLoadedScalar(BatchLoads<T> loads, double* table, T* sums, T* factor, T* f)
    {
        Span<T> values = new(f, Sizes<TOrder>.Scalars), carry = new(scalarCarry.Start, scalarCarry.Length);
        ReadOnlySpan<T> total = loads.Total(new(load.Start, values.Length), values, carry)[..values.Length];
        for (int i = 0; i < total.Length; i++)
        {
            values[i] = T.MultiplySubtract(*factor, total[i], values[i]);
        }

        ScalarKernel<T, TOrder>.AddCurl(table, sums, factor, f);
        loads.Settle(values, carry);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(in SweepTask<T> task, int batch, T* f, T* u, T* slot, T* later)
    {
        bool absorbs = layout.Kind(batch).HasAny(CellKind.Absorbing) && !task.SolvesMass;
        bool moves = Moves(task, batch);
        if (absorbs || moves)
        {
            VectorKernel<T, TOrder>.ExtractTraces(tables.Modes.Start, u, oldTraces.Start);
        }

        UpdateVector(task, batch, f, new(u, Sizes<TOrder>.Vectors), later);
        VectorKernel<T, TOrder>.ExtractTraces(tables.Modes.Start, u, slot);
        if (absorbs)
        {
            walls.KeepChange(batch, oldTraces.Doubles, new(slot, oldTraces.Doubles.Length));
        }

        if (moves)
        {
            moving.Prescribe(batch, task.Sweep.Walls!, oldTraces.Doubles, new(slot, oldTraces.Doubles.Length));
        }
    }

    /// <summary>Leaves the <see cref="Sums"/> of the corrected vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MakeContinuous(in SweepTask<T> task, int batch, T* u, T* slot, T* later)
    {
        bool updated = task.Sweep.ElectricStep != 0, dense = layout.Kind(batch).HasAny(CellKind.DenseElectric);
        var values = new Span<T>(u, Sizes<TOrder>.Vectors);
        if (updated && dense)
        {
            ScalarKernel<T, TOrder>.SpreadMultipliers(tables.Modes.Start, slot, load.Start);
            task.Gamma.AddProduct(batch, load.Span, 1, values);
        }

        T* multipliers = updated && !dense ? slot : noMultipliers.Start,
            gamma = task.Gamma.Weights.Values.Start + 3 * batch;
        ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, multipliers, gamma, u, Sums.Start, later);
        if (updated)
        {
            task.Sweep.Loads?[FieldKind.Electric, batch]?.Settle(values, carries[batch]);
        }

        if (updated && Moves(task, batch))
        {
            task.Sweep.Loads![FieldKind.Electric, batch]!.AddWork(
                moving.Work(batch, new(slot, oldTraces.Doubles.Length)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateScalar(in SweepTask<T> task, int batch, Span<T> f)
    {
        if (task.SolvesMass)
        {
            SolveLocalMass(task.ScalarInverse, batch, f);
            return;
        }

        task.Sweep.History?.Keep(batch, f);
        BatchLoads<T>? loads = task.Sweep.Loads?[FieldKind.Magnetic, batch];
        T minusOne = T.Broadcast(-1);
        Span<T> sum = load.Span[..f.Length];
        sum.Clear();
        ScalarKernel<T, TOrder>.AddCurl(tables.Direct.Start, Sums.Start, &minusOne, load.Start);
        loads?.AddTo(sum, f, scalarCarry.Span);
        task.ScalarInverse.AddProduct(batch, sum, task.Sweep.MagneticStep, f);
        loads?.Settle(f, scalarCarry.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateVector(in SweepTask<T> task, int batch, T* f, Span<T> u, T* later)
    {
        if (task.SolvesMass)
        {
            SolveLocalMass(task.Gamma, batch, u);
            return;
        }

        load.Span.Clear();
        VectorKernel<T, TOrder>.AddCurl(tables.Transposed.Start, f, null, 1, load.Start, later);
        task.Sweep.Loads?[FieldKind.Electric, batch]?.AddTo(load.Span, u, carries[batch]);
        task.Gamma.AddProduct(batch, load.Span, task.Sweep.ElectricStep, u);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Moves(in SweepTask<T> task, int batch) =>
        task.Sweep.Walls is not null && layout.Kind(batch).HasAny(CellKind.MovingWall) && batch < layout.PartBatches;

    private void SolveLocalMass(BatchMatrices<T> inverse, int batch, Span<T> values)
    {
        values.CopyTo(load.Span);
        values.Clear();
        inverse.AddProduct(batch, load.Span[..values.Length], 1, values);
    }
}
