using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>A sweep with the local inverse masses that it uses. <paramref name="SolvesMass"/>: the fields hold loads, and no curl is taken.</summary>
internal readonly record struct SweepTask<T>(Sweep<T> Sweep, BlockMatrices<T> Gamma, BlockMatrices<T> ScalarInverse, bool SolvesMass)
    where T : unmanaged, ILanes<T>;

/// <summary>Carries out one worker's steps of a <see cref="SweepPlan"/>, with scratch memory of its own.</summary>
[SkipLocalsInit]
internal sealed unsafe class SweepWorker<T, TOrder>(
    BlockLayout layout, CurlTables tables, VertexSystems<T> vertices, PinnedArray<T> slots, LoadCarries<T> carries, SweepPlan plan, int index)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private const CellKind SpecialVector = CellKind.DenseVector | CellKind.LossyVector | CellKind.SourcedVector | CellKind.Layer;
    private const CellKind SpecialScalar = CellKind.DenseScalar | CellKind.LossyScalar | CellKind.SourcedScalar | CellKind.Layer;

    private readonly SweepStep[][] steps = plan.Steps(index);
    private readonly int spareSlot = plan.SpareSlots[index];
    private readonly PinnedArray<T> load = new(Sizes<TOrder>.Vectors);
    private readonly PinnedArray<T> sums = new(Sizes<TOrder>.Vectors);
    private readonly PinnedArray<T> scalarCarry = new(BlockLoads<T>.CarryLength(FieldKind.Scalar, CellKinds.Loaded(FieldKind.Scalar), Sizes<TOrder>.Scalars));
    private readonly PinnedArray<T> fanScratch = new(Math.Max(FanSolver<T>.ScratchSize(vertices.MostRows), vertices.MostRows * Sizes<TOrder>.Modes));
    private readonly PinnedArray<T> noMultipliers = new(6 * Sizes<TOrder>.Modes);

    public long Bytes => steps.Sum(round => (long)round.Length * sizeof(SweepStep));

    // Plain blocks are handled here, the others by the methods below. Both halves fetch for the blocks of the next run.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in SweepTask<T> task, int round)
    {
        Sweep<T> sweep = task.Sweep;
        T* vector = sweep.Vector[0], scalar = sweep.Scalar[0], image = (sweep.Image ?? sweep.Scalar)[0];
        T* gammas = task.Gamma.Weights(0), inverses = task.ScalarInverse.Weights(0), memberSums = sums.Start, factor = load.Start;
        double* transposed = tables.Transposed.Start, direct = tables.Direct.Start, modes = tables.Modes.Start;
        bool usual = !task.SolvesMass && sweep.VectorStep != 0;
        nint ahead = layout.Run, begun = 0, fetched = 0;
        foreach (var (action, kind, target, slotIndex) in steps[round])
        {
            nint block = target;
            T* u = vector + block * Sizes<TOrder>.Vectors, slot = slots.Start + (nint)slotIndex * (6 * Sizes<TOrder>.Modes);
            if (action == SweepAction.Finish)
            {
                fetched = Math.Min(Math.Max(fetched, begun) + 1, begun + 2 * ahead);
                T* later = vector + fetched * Sizes<TOrder>.Vectors, f = image + block * Sizes<TOrder>.Scalars;
                Prefetch<T>.Range(scalar + fetched * Sizes<TOrder>.Scalars, Sizes<TOrder>.Scalars);
                Prefetch<T>.Vectors(gammas + 3 * fetched, 3);
                if (usual && !kind.HasAny(SpecialVector))
                {
                    ScalarKernel<T, TOrder>.CorrectAndSum(modes, slot, gammas + 3 * block, u, memberSums, later);
                }
                else
                {
                    MakeContinuous(task, target, u, slot, later);
                }

                if (usual && !kind.HasAny(SpecialScalar))
                {
                    sweep.History?.Keep(target, f);
                    *factor = T.Broadcast(-sweep.ScalarStep) * inverses[block];
                    ScalarKernel<T, TOrder>.AddCurl(direct, memberSums, factor, f);
                }
                else
                {
                    UpdateScalar(task, target, f);
                }
            }
            else if (sweep.VectorStep == 0)
            {
                continue;
            }
            else if (action == SweepAction.Begin)
            {
                begun = block;
                T* f = scalar + block * Sizes<TOrder>.Scalars, later = u + ahead * Sizes<TOrder>.Vectors;
                Prefetch<T>.Vectors(inverses + block, 1);
                if (sweep.Image is not null)
                {
                    LaneMath<T>.Clear(u, Sizes<TOrder>.Vectors);
                }

                if (usual && !kind.HasAny(SpecialVector))
                {
                    VectorKernel<T, TOrder>.AddCurl(transposed, f, gammas + 3 * block, sweep.VectorStep, u, later);
                }
                else
                {
                    UpdateVector(task, target, f, u, later);
                }

                VectorKernel<T, TOrder>.ExtractTraces(modes, u, slot);
            }
            else
            {
                Solve(action, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(SweepAction action, int target)
    {
        if (action == SweepAction.SolveDense)
        {
            vertices.Dense(target).Solve(slots.Doubles, fanScratch.Doubles);
        }
        else
        {
            ref readonly VertexSystems<T>.Batch batch = ref vertices[target];

            // About what a batch of six rows reads, a few batches ahead.
            Prefetch<T>.Vectors(batch.Matrix + 48, 13);
            Prefetch<T>.Vectors((T*)batch.Corners + 12, 4);
            for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
            {
                FanSolver<T>.Solve(batch.Rows, batch.Corners, batch.Matrix, tables.MinusSigma.Start + mode, (double*)(slots.Start + 2 * mode), fanScratch.Start);
            }
        }

        for (T* spare = slots.Start + spareSlot * (6 * Sizes<TOrder>.Modes), end = spare + 2 * Sizes<TOrder>.Modes; spare < end; spare += 2)
        {
            *spare = default;
        }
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

    // Leaves the sums of the corrected vector for UpdateScalar.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeContinuous(in SweepTask<T> task, int block, T* u, T* slot, T* later)
    {
        bool updated = task.Sweep.VectorStep != 0, dense = layout.Kind(block).HasAny(CellKind.DenseVector);
        if (updated && dense)
        {
            LaneMath<T>.Clear(load.Start, Sizes<TOrder>.Vectors);
            ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, slot, null, load.Start, sums.Start, later);
            task.Gamma.AddProduct(block, load.Start, 1, u);
        }

        T* multipliers = updated && !dense ? slot : noMultipliers.Start;
        ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, multipliers, task.Gamma.Weights(block), u, sums.Start, later);
        if (updated)
        {
            task.Sweep.Loads?[FieldKind.Vector, block]?.Settle(u, carries[block]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateScalar(in SweepTask<T> task, int block, T* f)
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
        ScalarKernel<T, TOrder>.AddCurl(tables.Direct.Start, sums.Start, &minusOne, load.Start);
        loads?.AddTo(load.Start, f, scalarCarry.Start);
        task.ScalarInverse.AddProduct(block, load.Start, task.Sweep.ScalarStep, f);
        loads?.Settle(f, scalarCarry.Start);
    }

    private void SolveLocalMass(BlockMatrices<T> inverse, int block, T* values, int size)
    {
        LaneMath<T>.Copy(values, load.Start, size);
        LaneMath<T>.Clear(values, size);
        inverse.AddProduct(block, load.Start, 1, values);
    }
}
