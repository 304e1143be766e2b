using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>A sweep with the local inverse masses that it uses. <paramref name="SolvesMass"/>: the fields hold loads, and no curl is taken.</summary>
internal readonly record struct SweepTask<T>(Sweep<T> Sweep, BlockMatrices<T> Gamma, BlockMatrices<T> ScalarInverse, bool SolvesMass)
    where T : unmanaged, ILanes<T>;

/// <summary>Carries out one worker's steps of a <see cref="SweepPlan"/>, with scratch memory of its own.</summary>
[SkipLocalsInit]
internal sealed unsafe class SweepWorker<T, TOrder>(
    BlockLayout layout, CurlTables tables, VertexSystems<T> vertices, PinnedArray<T> slots, SpecialBlocks<T, TOrder> special, SweepPlan plan, int index)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private readonly SweepStep[][] steps = plan.Steps(index);
    private readonly int spareSlot = plan.SpareSlots[index];
    private readonly PinnedArray<T> scalarFactor = new(1);
    private readonly PinnedArray<T> fanScratch = new(Math.Max(FanSolver<T>.ScratchSize(vertices.MostRows), vertices.MostRows * Sizes<TOrder>.Modes));

    public long Bytes => steps.Sum(round => (long)round.Length * sizeof(SweepStep));

    // Both halves fetch for the blocks of the next run.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in SweepTask<T> task, int round)
    {
        Sweep<T> sweep = task.Sweep;
        T* vector = sweep.Vector[0], scalar = sweep.Scalar[0], image = (sweep.Image ?? sweep.Scalar)[0];
        T* gammas = task.Gamma.Weights(0), inverses = task.ScalarInverse.Weights(0), memberSums = special.Sums.Start, factor = scalarFactor.Start;
        double* transposed = tables.Transposed.Start, direct = tables.Direct.Start, modes = tables.Modes.Start;
        bool usual = !task.SolvesMass && sweep.VectorStep != 0;
        CellKind specialVector = CellKinds.Special(FieldKind.Vector), specialScalar = CellKinds.Special(FieldKind.Scalar);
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
                if (usual && !kind.HasAny(specialVector))
                {
                    ScalarKernel<T, TOrder>.CorrectAndSum(modes, slot, gammas + 3 * block, u, memberSums, later);
                }
                else
                {
                    special.MakeContinuous(task, target, u, slot, later);
                }

                if (usual && !kind.HasAny(specialScalar))
                {
                    sweep.History?.Keep(target, f);
                    *factor = T.Broadcast(-sweep.ScalarStep) * inverses[block];
                    ScalarKernel<T, TOrder>.AddCurl(direct, memberSums, factor, f);
                }
                else
                {
                    special.UpdateScalar(task, target, f);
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

                if (usual && !kind.HasAny(specialVector))
                {
                    VectorKernel<T, TOrder>.AddCurl(transposed, f, gammas + 3 * block, sweep.VectorStep, u, later);
                    VectorKernel<T, TOrder>.ExtractTraces(modes, u, slot);
                }
                else
                {
                    special.Begin(task, target, f, u, slot, later);
                }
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
                double* traces = (double*)(slots.Start + 2 * mode);
                FanSolver<T>.Solve(batch.Rows, batch.Corners, batch.Matrix, tables.MinusSigma.Start + mode, traces, fanScratch.Start);
            }
        }

        for (T* spare = slots.Start + spareSlot * (6 * Sizes<TOrder>.Modes), end = spare + 2 * Sizes<TOrder>.Modes; spare < end; spare += 2)
        {
            *spare = default;
        }
    }
}
