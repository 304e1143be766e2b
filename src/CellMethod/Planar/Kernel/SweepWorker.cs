using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>A sweep with the local inverse masses that it uses.</summary>
internal readonly record struct SweepTask<T>(Sweep<T> Sweep, BatchMatrices<T> Gamma, BatchMatrices<T> ScalarInverse)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The fields hold loads, and no curl is taken.</summary>
    public bool SolvesMass { get; init; }

    /// <summary>If given, u starts from zero, and this field takes the update in place of f.</summary>
    public BatchField<T>? CurlCurlResult { get; init; }
}

/// <summary>Carries out one worker's steps of a <see cref="SweepPlan"/>, with scratch memory of its own.</summary>
[SkipLocalsInit]
internal sealed unsafe class SweepWorker<T, TOrder>(
    BatchLayout layout, CurlTables tables, VertexSystems<T> vertices, PinnedArray<T> slots,
    SpecialBatches<T, TOrder> special, SweepPlan plan, int index, int part)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    private readonly SweepStep[][] steps = plan.Steps(index, part);
    private readonly int spareSlot = plan.SpareSlots[index];
    private readonly PinnedArray<T> scalarFactor = new(1);
    private readonly PinnedArray<T> fanScratch = new(vertices.ScratchSize);

    public long Bytes => steps.Sum(round => (long)round.Length * sizeof(SweepStep));

    // Both halves fetch for the batches of the next run.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in SweepTask<T> task, int round)
    {
        Sweep<T> sweep = task.Sweep;
        T* vector = Start(sweep.Electric, Sizes<TOrder>.Vectors), scalar = Start(sweep.Magnetic, Sizes<TOrder>.Scalars);
        T* updated = Start(task.CurlCurlResult ?? sweep.Magnetic, Sizes<TOrder>.Scalars);
        T* gammas = Start(task.Gamma.Weights, 3), inverses = Start(task.ScalarInverse.Weights, 1);
        T* memberSums = special.Sums.Start, factor = scalarFactor.Start;
        double* transposed = tables.Transposed.Start, direct = tables.Direct.Start, modes = tables.Modes.Start;
        bool usual = !task.SolvesMass && sweep.ElectricStep != 0;
        BatchLoads<T>?[]? onVector = sweep.Loads?.Of(FieldKind.Electric),
            onScalar = sweep.Loads?.Of(FieldKind.Magnetic);
        nint ahead = layout.Run, begun = 0, fetched = 0;
        foreach (var (action, kind, target, slotIndex) in steps[round])
        {
            nint batch = target;
            T* u = vector + batch * Sizes<TOrder>.Vectors,
                slot = slots.Start + (nint)slotIndex * (6 * Sizes<TOrder>.Modes);
            bool uniform = usual && !kind.HasAny(CellKind.DenseElectric | CellKind.Absorbing | CellKind.MovingWall);
            if (action == SweepAction.Finish)
            {
                fetched = Math.Min(Math.Max(fetched, begun) + 1, begun + 2 * ahead);
                T* later = vector + fetched * Sizes<TOrder>.Vectors, f = updated + batch * Sizes<TOrder>.Scalars;
                Prefetch<T>.Range(scalar + fetched * Sizes<TOrder>.Scalars, Sizes<TOrder>.Scalars);
                Prefetch<T>.Vectors(gammas + 3 * fetched, 3);
                if (uniform)
                {
                    ScalarKernel<T, TOrder>.CorrectAndSum(modes, slot, gammas + 3 * batch, u, memberSums, later);
                    if (LoadsVector(kind))
                    {
                        onVector?[target]!.Settle(new(u, Sizes<TOrder>.Vectors), special.Carry(target));
                    }
                }
                else
                {
                    special.MakeContinuous(task, target, u, slot, later);
                }

                if (usual && task.CurlCurlResult is null && kind.HasAny(CellKind.Implicit))
                {
                    // Its f is stepped after the sweep.
                    continue;
                }

                if (usual && !kind.HasAny(CellKind.DenseMagnetic))
                {
                    sweep.History?.Keep(target, new(f, Sizes<TOrder>.Scalars));
                    *factor = T.Broadcast(-sweep.MagneticStep) * inverses[batch];
                    if (onScalar?[target] is { } loads)
                    {
                        special.UpdateLoadedScalar(loads, direct, memberSums, factor, f);
                    }
                    else
                    {
                        ScalarKernel<T, TOrder>.AddCurl(direct, memberSums, factor, f);
                    }
                }
                else
                {
                    special.UpdateScalar(task, target, new(f, Sizes<TOrder>.Scalars));
                }
            }
            else if (sweep.ElectricStep == 0)
            {
                continue;
            }
            else if (action == SweepAction.Begin)
            {
                begun = batch;
                T* f = scalar + batch * Sizes<TOrder>.Scalars, later = u + ahead * Sizes<TOrder>.Vectors;
                Prefetch<T>.Vectors(inverses + batch, 1);
                if (task.CurlCurlResult is not null)
                {
                    new Span<T>(u, Sizes<TOrder>.Vectors).Clear();
                }

                if (uniform)
                {
                    if (LoadsVector(kind) && onVector is not null)
                    {
                        special.AddLoads(onVector[target]!, target, gammas + 3 * batch, sweep.ElectricStep, u);
                    }

                    VectorKernel<T, TOrder>.AddCurl(transposed, f, gammas + 3 * batch, sweep.ElectricStep, u, later);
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

    // Near the layer only the scalar has a load.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LoadsVector(CellKind kind) =>
        kind.HasAny(CellKind.LossyElectric | CellKind.SourcedElectric | CellKind.DispersiveElectric)
            || kind.IsStretched();

    private T* Start(BatchField<T> field, int size)
    {
        Bounds.Assert(field.Size == size && field.Values.Length == (long)layout.BatchCount * size);
        return field.Values.Start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(SweepAction action, int target)
    {
        if (action == SweepAction.SolveDense)
        {
            vertices.Dense(target).Solve(slots.Start, fanScratch.Start);
        }
        else
        {
            ref readonly VertexSystems<T>.Group group = ref vertices[target];

            // About what a group of six rows reads, a few groups ahead.
            Prefetch<T>.Vectors(group.Matrix + 48, 13);
            Prefetch<T>.Vectors((T*)group.Corners + 12, 4);
            for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
            {
                double* traces = (double*)(slots.Start + 2 * mode);
                FanSolver<T>.Solve(
                    group.Rows, group.Corners, group.Matrix, tables.MinusSigma.Start + mode, traces, fanScratch.Start);
            }
        }

        for (T* spare = slots.Start + spareSlot * (6 * Sizes<TOrder>.Modes),
            end = spare + 2 * Sizes<TOrder>.Modes; spare < end; spare += 2)
        {
            *spare = default;
        }
    }
}
