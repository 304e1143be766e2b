using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// One pass over the mesh with the local inverse masses that it uses: <c>Gamma</c> for the vector field u on each
/// corner of a triangle, and <c>ScalarInverse</c> for the scalar field f.
/// </summary>
internal readonly record struct SweepTask<T>(Sweep<T> Sweep, BatchMatrices<T> Gamma, BatchMatrices<T> ScalarInverse)
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// If this is true, the fields hold right-hand sides, to which the inverse masses are applied. No curl is taken.
    /// </summary>
    public bool SolvesMass { get; init; }

    /// <summary>If this is given, u starts from zero, and this field takes the update in place of f.</summary>
    public BatchField<T>? CurlCurlResult { get; init; }
}

/// <summary>
/// The main loop of time stepping on triangles. It carries out the steps that a <see cref="SweepPlan"/> gives to one
/// worker (a thread's range of cells), with scratch memory of its own.
/// </summary>
/// <remarks>
/// Cells come in batches, one in each SIMD lane. A step does one of three things. It begins a batch: u is updated on
/// each corner with the curl of f, and its tangential traces are stored in a slot. It solves a group of vertices, which
/// replaces the traces by Lagrange multipliers. Or it finishes a batch: the multipliers make u continuous, and f is
/// updated with the curl of u. Uncommon cases are left to <see cref="SpecialBatches{T, TOrder}"/>.
/// </remarks>
/// <param name="index">The number of the worker.</param>
/// <param name="part">0 for the real part of the fields, or 1 for the imaginary part.</param>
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

    /// <summary>
    /// Carries out this worker's steps of one round. Both the beginning and the finish of a batch prefetch data for the
    /// batches of the next run.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in SweepTask<T> task, int round)
    {
        Sweep<T> sweep = task.Sweep;
        T* vector = Start(sweep.Electric, Sizes<TOrder>.Vectors), scalar = Start(sweep.Magnetic, Sizes<TOrder>.Scalars);
        T* updated = Start(task.CurlCurlResult ?? sweep.Magnetic, Sizes<TOrder>.Scalars);
        T* gammas = Start(task.Gamma.Weights, 3), inverses = Start(task.ScalarInverse.Weights, 1);
        T* memberSums = special.Sums.Start, factor = scalarFactor.Start;
        double* transposed = tables.Transposed.Start, direct = tables.Direct.Start, modes = tables.Modes.Start;
        bool isOrdinaryStep = !task.SolvesMass && sweep.ElectricStep != 0;
        BatchLoads<T>?[]? onVector = sweep.Loads?.Of(FieldKind.Electric),
            onScalar = sweep.Loads?.Of(FieldKind.Magnetic);
        nint ahead = layout.Run, begun = 0, fetched = 0;
        foreach (var (action, kind, target, slotIndex) in steps[round])
        {
            nint batch = target;
            T* u = vector + batch * Sizes<TOrder>.Vectors,
                slot = slots.Start + (nint)slotIndex * (6 * Sizes<TOrder>.Modes);
            bool usesPlainKernel =
                isOrdinaryStep && !kind.HasAny(CellKind.DenseElectric | CellKind.Absorbing | CellKind.MovingWall);
            if (action == SweepAction.Finish)
            {
                fetched = Math.Min(Math.Max(fetched, begun) + 1, begun + 2 * ahead);
                T* later = vector + fetched * Sizes<TOrder>.Vectors, f = updated + batch * Sizes<TOrder>.Scalars;
                Prefetch<T>.Range(scalar + fetched * Sizes<TOrder>.Scalars, Sizes<TOrder>.Scalars);
                Prefetch<T>.Vectors(gammas + 3 * fetched, 3);
                if (usesPlainKernel)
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

                if (isOrdinaryStep && task.CurlCurlResult is null && kind.HasAny(CellKind.Implicit))
                {
                    // The f of implicit cells is stepped after this pass.
                    continue;
                }

                if (isOrdinaryStep && !kind.HasAny(CellKind.DenseMagnetic))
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

                if (usesPlainKernel)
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

    /// <summary>
    /// Tells whether u has a load in a batch of this kind. In cells that only touch the matched layer, only f has one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LoadsVector(CellKind kind) =>
        kind.HasAny(CellKind.LossyElectric | CellKind.SourcedElectric | CellKind.DispersiveElectric)
            || kind.IsStretched();

    /// <summary>Returns the address of a field, after checking its size.</summary>
    private T* Start(BatchField<T> field, int size)
    {
        Bounds.Assert(field.Size == size && field.Values.Length == (long)layout.BatchCount * size);
        return field.Values.Start;
    }

    /// <summary>Solves the systems of one group of vertices.</summary>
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

            // This prefetches about as much as a group of six rows reads, a few groups ahead.
            Prefetch<T>.Vectors(group.Matrix + 48, 13);
            Prefetch<T>.Vectors((T*)group.Corners + 12, 4);
            for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
            {
                double* traces = (double*)(slots.Start + 2 * mode);
                FanSolver<T>.Solve(
                    group.Rows, group.Corners, group.Matrix, tables.MinusSigma.Start + mode, traces, fanScratch.Start);
            }
        }

        // The spare slot stands for missing neighbours. The solve has written to it, so it is set to zero again.
        for (T* spare = slots.Start + spareSlot * (6 * Sizes<TOrder>.Modes),
            end = spare + 2 * Sizes<TOrder>.Modes; spare < end; spare += 2)
        {
            *spare = default;
        }
    }
}
