using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>One worker's halves of a sweep on blocks with loads or dense masses, and on any block when the sweep is no usual step.</summary>
[SkipLocalsInit]
internal sealed unsafe class SpecialBlocks<T, TOrder>(BlockLayout layout, CurlTables tables, LoadCarries<T> carries, AbsorbingSides walls)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private readonly PinnedArray<T> load = new(Sizes<TOrder>.Vectors);
    private readonly PinnedArray<T> scalarCarry = new(BlockLoads<T>.CarryLength(FieldKind.Scalar, CellKinds.Loaded(FieldKind.Scalar), Sizes<TOrder>.Scalars));
    private readonly PinnedArray<T> oldTraces = new(6 * Sizes<TOrder>.Modes);
    private readonly PinnedArray<T> noMultipliers = new(6 * Sizes<TOrder>.Modes);

    /// <summary>The members' sums of the block that is being finished, special or not.</summary>
    public PinnedArray<T> Sums { get; } = new(Sizes<TOrder>.Vectors);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(in SweepTask<T> task, int block, T* f, T* u, T* slot, T* later)
    {
        bool absorbs = layout.Kind(block).HasAny(CellKind.Absorbing) && !task.SolvesMass;
        if (absorbs)
        {
            VectorKernel<T, TOrder>.ExtractTraces(tables.Modes.Start, u, oldTraces.Start);
        }

        UpdateVector(task, block, f, u, later);
        VectorKernel<T, TOrder>.ExtractTraces(tables.Modes.Start, u, slot);
        if (absorbs)
        {
            walls.KeepChange(block, (double*)oldTraces.Start, (double*)slot);
        }
    }

    /// <summary>Leaves the <see cref="Sums"/> of the corrected vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MakeContinuous(in SweepTask<T> task, int block, T* u, T* slot, T* later)
    {
        bool updated = task.Sweep.VectorStep != 0, dense = layout.Kind(block).HasAny(CellKind.DenseVector);
        if (updated && dense)
        {
            LaneMath<T>.Clear(load.Start, Sizes<TOrder>.Vectors);
            ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, slot, null, load.Start, Sums.Start, later);
            task.Gamma.AddProduct(block, load.Start, 1, u);
        }

        T* multipliers = updated && !dense ? slot : noMultipliers.Start;
        ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, multipliers, task.Gamma.Weights(block), u, Sums.Start, later);
        if (updated)
        {
            task.Sweep.Loads?[FieldKind.Vector, block]?.Settle(u, carries[block]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateScalar(in SweepTask<T> task, int block, T* f)
    {
        if (task.SolvesMass)
        {
            SolveLocalMass(task.ScalarInverse, block, f, Sizes<TOrder>.Scalars);
            return;
        }

        task.Sweep.History?.Keep(block, f);
        BlockLoads<T>? loads = task.Sweep.Loads?[FieldKind.Scalar, block];
        T minusOne = T.Broadcast(-1);
        LaneMath<T>.Clear(load.Start, Sizes<TOrder>.Scalars);
        ScalarKernel<T, TOrder>.AddCurl(tables.Direct.Start, Sums.Start, &minusOne, load.Start);
        loads?.AddTo(load.Start, f, scalarCarry.Start);
        task.ScalarInverse.AddProduct(block, load.Start, task.Sweep.ScalarStep, f);
        loads?.Settle(f, scalarCarry.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateVector(in SweepTask<T> task, int block, T* f, T* u, T* later)
    {
        if (task.SolvesMass)
        {
            SolveLocalMass(task.Gamma, block, u, Sizes<TOrder>.Vectors);
            return;
        }

        LaneMath<T>.Clear(load.Start, Sizes<TOrder>.Vectors);
        VectorKernel<T, TOrder>.AddCurl(tables.Transposed.Start, f, null, 1, load.Start, later);
        task.Sweep.Loads?[FieldKind.Vector, block]?.AddTo(load.Start, u, carries[block]);
        task.Gamma.AddProduct(block, load.Start, task.Sweep.VectorStep, u);
    }

    private void SolveLocalMass(BlockMatrices<T> inverse, int block, T* values, int size)
    {
        LaneMath<T>.Copy(values, load.Start, size);
        LaneMath<T>.Clear(values, size);
        inverse.AddProduct(block, load.Start, 1, values);
    }
}
