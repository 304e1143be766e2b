using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The general, slower paths of a <see cref="SweepWorker{T, TOrder}"/>, which updates the vector field u and the scalar
/// field f on batches of triangles, one triangle in each SIMD lane. They serve batches with loads (sources and losses),
/// dense masses, or absorbing or driven walls, and any batch when the pass over the mesh is not an ordinary time step.
/// </summary>
/// <remarks>
/// Γ is the inverse mass of u on a corner of a triangle, and Ĉ is the curl matrix. A uniform batch has straight cells
/// of constant material. A batch's slot holds the tangential traces of u, and later the Lagrange multipliers that make
/// u continuous. The memory at <c>later</c> is prefetched for a later batch.
/// </remarks>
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

    /// <summary>
    /// The sums over the corners from which <see cref="ScalarKernel{T, TOrder}"/> takes the curl, for the batch that is
    /// being finished, whether that is special or not.
    /// </summary>
    public PinnedArray<T> Sums { get; } = new(Sizes<TOrder>.Vectors);

    /// <summary>Returns the memory in which a batch's loads keep values between the two halves of its update.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Carry(int batch) => carries[batch];

    /// <summary>Computes u += step × Γ load on a uniform batch. The plain kernel then adds the curl.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLoads(BatchLoads<T> loads, int batch, T* mixed, double step, T* u)
    {
        fixed (T* total =
            loads.Total(new(load.Start, Sizes<TOrder>.Vectors), new(u, Sizes<TOrder>.Vectors), carries[batch]))
        {
            VectorKernel<T, TOrder>.AddLoad(total, mixed, step, u);
        }
    }

    /// <summary>Computes f += factor × (Ĉ u − load) on a uniform batch.</summary>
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

    /// <summary>
    /// Updates u corner by corner, and fills the slot with the traces that the vertices' systems need.
    /// </summary>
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

    /// <summary>
    /// Corrects u with the multipliers in the slot, completes its energy accounts, and leaves the <see cref="Sums"/> of
    /// the corrected vector.
    /// </summary>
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

    /// <summary>Updates f from the <see cref="Sums"/> and its loads, with an inverse mass of any form.</summary>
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

    /// <summary>
    /// Tells whether u is prescribed on a wall of this batch. Such values are real, so the batches of an imaginary part
    /// have none.
    /// </summary>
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
