using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>The matrix-free sweep of the standard triangle, with one triangle in each SIMD lane.</summary>
internal sealed unsafe class SimdSweeper<T, TOrder> : ISweeper<T>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private readonly BlockDomain domain;
    private readonly CurlKernel<T, TOrder> curl;
    private readonly TraceKernel<T, TOrder> traces;
    private readonly FanSolver<T, TOrder> solver;
    private readonly VertexSystems<T> vertices;
    private readonly TraceSlots slots;
    private readonly TraceHalo? halo;
    private readonly PinnedArray<T> slotValues;
    private readonly PinnedArray<T> identity = new([.. Enumerable.Range(0, 9).Select(i => T.Broadcast(i % 3 == 1 ? 0 : 1))]);
    private readonly Worker[] workers;
    private readonly Action<int>[] rounds;
    private readonly MassProduct<T>?[] masses = new MassProduct<T>?[2];
    private BlockMatrices<T> gamma;
    private BlockMatrices<T> scalarInverse;
    private Sweep<T> sweep;
    private bool solvingMass;

    public SimdSweeper(BlockDomain domain, StandardElement element)
    {
        this.domain = domain;
        (curl, traces, solver) = (new(element.Curl), new(element.Basis), new(element.Basis));
        var plan = new SweepPlan(domain, new(domain.System));
        halo = domain.Communicator.Size > 1 ? new(domain, plan) : null;
        slots = plan.Slots;
        slotValues = new((long)slots.Count * slots.SlotSize);
        vertices = new(domain, plan, element.Basis);
        workers = [.. Enumerable.Range(0, domain.Team.Workers).Select(worker => new Worker(plan, worker, vertices.MostRows))];
        rounds = [.. Enumerable.Range(0, SweepPlan.Rounds).Select(round => (Action<int>)(worker => Work(workers[worker], round)))];
        SetLossWeight(0);
    }

    public long Bytes => slotValues.Bytes + vertices.Bytes + gamma.Bytes + scalarInverse.Bytes + masses.Sum(mass => mass?.Bytes ?? 0)
        + workers.Sum(worker => worker.Steps.Sum(steps => (long)steps.Length * sizeof(SweepStep)));

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(gamma), nameof(scalarInverse))]
    public void SetLossWeight(double weight)
    {
        var inverse = MassCombination.InverseWithLoss(weight);
        gamma = new(domain, FieldKind.Vector, inverse);
        scalarInverse = new(domain, FieldKind.Scalar, inverse);
        vertices.Build(inverse);
    }

    public void Run(in Sweep<T> sweep)
    {
        this.sweep = sweep;
        domain.Team.Run(rounds[0]);
        if (halo is not null || workers.Length > 1)
        {
            halo?.Exchange(slotValues.Doubles);
            domain.Team.Run(rounds[1]);
            domain.Team.Run(rounds[2]);
        }
    }

    public void SolveMass(BlockField<T> vector, BlockField<T> scalar)
    {
        solvingMass = true;
        Run(new(vector, scalar, 1, 1));
        solvingMass = false;
    }

    public double Product(FieldKind field, BlockField<T> x, BlockField<T> y) =>
        domain.Communicator.Sum((masses[(int)field] ??= new(domain, field)).Of(x, y));

    public void Dispose() => halo?.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Work(Worker worker, int round)
    {
        T* spare = slotValues.Start + worker.SpareSlot * slots.SlotSize;
        foreach (var (action, target) in worker.Steps[round])
        {
            if (action == SweepAction.Finish)
            {
                Finish(target, worker.Load, worker.Sums);
            }
            else if (sweep.VectorStep == 0)
            {
                continue;
            }
            else if (action == SweepAction.Begin)
            {
                Begin(target, worker.Load);
            }
            else
            {
                Solve(action, target, worker.FanScratch);
                for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
                {
                    spare[mode] = default;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Solve(SweepAction action, int target, PinnedArray<T> scratch)
    {
        if (action == SweepAction.SolveDense)
        {
            vertices.Dense(target).Solve(slotValues.Doubles, scratch.Doubles);
            return;
        }

        ref readonly VertexSystems<T>.Batch batch = ref vertices[target];
        solver.Solve(batch.Rows, batch.Fans, batch.Sides, batch.Matrix, (double*)slotValues.Start, scratch.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(int block, T* load)
    {
        T* u = sweep.Vector[block], f = sweep.Scalar[block];
        T* nextU = u + Sizes<TOrder>.Vectors, nextF = f + Sizes<TOrder>.Scalars;
        BlockLoads<T>? loads = sweep.Loads?[FieldKind.Vector, block];
        if (sweep.Image is not null)
        {
            LaneMath<T>.Clear(u, Sizes<TOrder>.Vectors);
        }

        if (solvingMass)
        {
            SolveLocalMass(gamma, block, u, load, Sizes<TOrder>.Vectors);
        }
        else if (loads is null && !domain.Layout.Kind(block).HasAny(CellKind.DenseVector))
        {
            curl.AddTransposed(f, gamma.Weights(block), sweep.VectorStep, u, nextU, nextF);
        }
        else
        {
            LaneMath<T>.Clear(load, Sizes<TOrder>.Vectors);
            curl.AddTransposed(f, identity.Start, 1, load, nextU, nextF);
            loads?.AddTo(load, u);
            gamma.AddProduct(block, load, sweep.VectorStep, u);
        }

        traces.Extract(u, Slot(block));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int block, T* load, T* sums)
    {
        T* u = sweep.Vector[block], f = (sweep.Image ?? sweep.Scalar)[block];
        CellKind kind = domain.Layout.Kind(block);
        if (sweep.VectorStep != 0)
        {
            MakeContinuous(block, kind, u, load);
            sweep.Loads?[FieldKind.Vector, block]?.Settle(u);
        }

        if (solvingMass)
        {
            SolveLocalMass(scalarInverse, block, f, load, Sizes<TOrder>.Scalars);
            return;
        }

        curl.Apply(u, sums, load);
        sweep.History?.Keep(block, f);
        T keep = T.Broadcast(sweep.Image is null ? 1 : sweep.ImageFactor);
        BlockLoads<T>? loads = sweep.Loads?[FieldKind.Scalar, block];
        if (loads is null && !kind.HasAny(CellKind.DenseScalar))
        {
            LaneMath<T>.Combine(f, keep, T.Broadcast(-sweep.ScalarStep) * *scalarInverse.Weights(block), load, Sizes<TOrder>.Scalars);
            return;
        }

        LaneMath<T>.Combine(f, keep, default, f, Sizes<TOrder>.Scalars);
        LaneMath<T>.Combine(load, T.Broadcast(-1), default, load, Sizes<TOrder>.Scalars);
        loads?.AddTo(load, f);
        scalarInverse.AddProduct(block, load, sweep.ScalarStep, f);
        loads?.Settle(f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeContinuous(int block, CellKind kind, T* u, T* load)
    {
        if (kind.HasAny(CellKind.DenseVector))
        {
            LaneMath<T>.Clear(load, Sizes<TOrder>.Vectors);
            traces.Correct(Slot(block), identity.Start, load);
            gamma.AddProduct(block, load, 1, u);
        }
        else
        {
            traces.Correct(Slot(block), gamma.Weights(block), u);
        }
    }

    private static void SolveLocalMass(BlockMatrices<T> inverse, int block, T* values, T* scratch, int size)
    {
        LaneMath<T>.Copy(values, scratch, size);
        LaneMath<T>.Clear(values, size);
        inverse.AddProduct(block, scratch, 1, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Slot(int block) => slotValues.Start + slots[block] * (6 * Sizes<TOrder>.Modes);

    private sealed class Worker(SweepPlan plan, int index, int mostRows)
    {
        private readonly PinnedArray<T> scratch = new(2 * Sizes<TOrder>.Vectors);

        public SweepStep[][] Steps { get; } = [.. Enumerable.Range(0, SweepPlan.Rounds).Select(round => plan.Steps(round, index))];

        public int SpareSlot { get; } = plan.SpareSlots[index];

        public PinnedArray<T> FanScratch { get; } = new(FanSolver<T, TOrder>.ScratchSize(mostRows));

        public T* Load => scratch.Start;

        public T* Sums => scratch.Start + Sizes<TOrder>.Vectors;
    }
}
