using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>The matrix-free sweep of the standard triangle, with one triangle in each SIMD lane.</summary>
[SkipLocalsInit]
internal sealed unsafe class SimdSweeper<T, TOrder> : ISweeper<T>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private readonly BlockDomain domain;
    private readonly CurlTables tables;
    private readonly VertexSystems<T> vertices;
    private readonly TraceHalo? halo;
    private readonly PinnedArray<T> slots;
    private readonly PinnedArray<T> identity = new([.. Enumerable.Range(0, 9).Select(i => T.Broadcast(i % 3 == 1 ? 0 : 1))]);
    private readonly PinnedArray<T> zeros = new(6 * Sizes<TOrder>.Modes);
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
        tables = new(element);
        var plan = new SweepPlan(domain, new(domain.System));
        halo = domain.Communicator.Size > 1 ? new(domain, plan) : null;
        slots = new((long)plan.Slots.Count * plan.Slots.SlotSize);
        vertices = new(domain, plan, element.Basis);
        workers = [.. Enumerable.Range(0, domain.Team.Workers).Select(worker => new Worker(plan, worker, vertices.MostRows))];
        rounds = [.. Enumerable.Range(0, SweepPlan.Rounds).Select(round => (Action<int>)(worker => Work(workers[worker], round)))];
        SetLossWeight(0);
    }

    public long Bytes => slots.Bytes + vertices.Bytes + gamma.Bytes + scalarInverse.Bytes + masses.Sum(mass => mass?.Bytes ?? 0)
        + workers.Sum(worker => worker.Steps.Sum(steps => (long)steps.Length * sizeof(SweepStep)));

    [MemberNotNull(nameof(gamma), nameof(scalarInverse))]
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
            halo?.Exchange(slots.Doubles);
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

    // Plain blocks are handled here, with every pointer in a register; the others by Begin and Finish.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Work(Worker worker, int round)
    {
        T* vector = sweep.Vector[0], scalar = sweep.Scalar[0], image = (sweep.Image ?? sweep.Scalar)[0];
        T* gammas = gamma.Weights(0), inverses = scalarInverse.Weights(0), sums = worker.Sums, factor = worker.Load;
        double* transposed = tables.Transposed.Start, direct = tables.Direct.Start, modes = tables.Modes.Start;
        bool usual = !solvingMass && sweep.VectorStep != 0;
        ScalarHistory<T>? history = sweep.History;
        nint ahead = domain.Layout.Run, begun = 0, fetched = 0;
        foreach (var (action, plain, target, slotIndex) in worker.Steps[round])
        {
            T* u = vector + (nint)target * Sizes<TOrder>.Vectors, slot = slots.Start + (nint)slotIndex * (6 * Sizes<TOrder>.Modes);
            fetched = action == SweepAction.Finish ? Math.Min(Math.Max(fetched, begun) + 1, begun + 2 * ahead) : fetched;
            T* later = vector + fetched * Sizes<TOrder>.Vectors;
            if (action == SweepAction.Begin && plain && usual)
            {
                begun = target;
                ClearForImage(u);
                T* f = scalar + begun * Sizes<TOrder>.Scalars, weights = gammas + 9 * begun;
                Prefetch<T>.Vectors(inverses + begun, 1);
                Prefetch<T>.Vectors(weights + 9 * ahead, 9);
                VectorKernel<T, TOrder>.AddCurl(
                    transposed, f, weights, sweep.VectorStep, u, f + ahead * Sizes<TOrder>.Scalars, u + ahead * Sizes<TOrder>.Vectors);
                VectorKernel<T, TOrder>.ExtractTraces(modes, u, slot);
            }
            else if (action == SweepAction.Finish && plain && usual)
            {
                T* f = image + (nint)target * Sizes<TOrder>.Scalars;
                ScalarKernel<T, TOrder>.CorrectAndSum(modes, slot, gammas + 9 * (nint)target, u, sums, later);
                history?.Keep(target, f);
                *factor = T.Broadcast(-sweep.ScalarStep) * inverses[target];
                ScalarKernel<T, TOrder>.AddCurl(direct, sums, factor, f);
            }
            else if (action == SweepAction.Finish)
            {
                Finish(target, u, slot, worker, later);
            }
            else if (action == SweepAction.Begin && sweep.VectorStep != 0)
            {
                begun = target;
                Begin(target, u, slot, worker.Load);
            }
            else if (sweep.VectorStep != 0)
            {
                Solve(action, target, worker);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(SweepAction action, int target, Worker worker)
    {
        if (action == SweepAction.SolveDense)
        {
            vertices.Dense(target).Solve(slots.Doubles, worker.FanScratch.Doubles);
        }
        else
        {
            ref readonly VertexSystems<T>.Batch batch = ref vertices[target];
            FanSolver<T, TOrder>.Solve(batch.Rows, batch.Sides, batch.Matrix, tables.MinusSigma.Start, (double*)slots.Start, worker.FanScratch.Start);
        }

        for (T* spare = slots.Start + worker.SpareSlot * (6 * Sizes<TOrder>.Modes), end = spare + Sizes<TOrder>.Modes; spare < end; spare++)
        {
            *spare = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(int block, T* u, T* slot, T* load)
    {
        BlockLoads<T>? loads = sweep.Loads?[FieldKind.Vector, block];
        T* f = sweep.Scalar[block], laterF = sweep.Scalar[block + domain.Layout.Run], laterU = sweep.Vector[block + domain.Layout.Run];
        Prefetch<T>.Vectors(gamma.Weights(block + domain.Layout.Run), 9);
        ClearForImage(u);
        if (solvingMass)
        {
            SolveLocalMass(gamma, block, u, load, Sizes<TOrder>.Vectors);
        }
        else if (loads is null && !domain.Layout.Kind(block).HasAny(CellKind.DenseVector))
        {
            VectorKernel<T, TOrder>.AddCurl(tables.Transposed.Start, f, gamma.Weights(block), sweep.VectorStep, u, laterF, laterU);
        }
        else
        {
            loads?.Fetch();
            LaneMath<T>.Clear(load, Sizes<TOrder>.Vectors);
            VectorKernel<T, TOrder>.AddCurl(tables.Transposed.Start, f, identity.Start, 1, load, laterF, laterU);
            loads?.AddTo(load, u);
            gamma.AddProduct(block, load, sweep.VectorStep, u);
        }

        VectorKernel<T, TOrder>.ExtractTraces(tables.Modes.Start, u, slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int block, T* u, T* slot, Worker worker, T* later)
    {
        T* f = (sweep.Image ?? sweep.Scalar)[block], load = worker.Load;
        BlockLoads<T>? loads = sweep.Loads?[FieldKind.Scalar, block];
        loads?.Fetch();
        MakeContinuous(block, u, slot, worker, later);
        if (solvingMass)
        {
            SolveLocalMass(scalarInverse, block, f, load, Sizes<TOrder>.Scalars);
            return;
        }

        sweep.History?.Keep(block, f);
        T minusOne = T.Broadcast(-1);
        LaneMath<T>.Clear(load, Sizes<TOrder>.Scalars);
        ScalarKernel<T, TOrder>.AddCurl(tables.Direct.Start, worker.Sums, &minusOne, load);
        loads?.AddTo(load, f);
        scalarInverse.AddProduct(block, load, sweep.ScalarStep, f);
        loads?.Settle(f);
    }

    // Leaves the sums of the corrected vector with the worker.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeContinuous(int block, T* u, T* slot, Worker worker, T* later)
    {
        bool updated = sweep.VectorStep != 0, dense = domain.Layout.Kind(block).HasAny(CellKind.DenseVector);
        if (updated && dense)
        {
            LaneMath<T>.Clear(worker.Load, Sizes<TOrder>.Vectors);
            ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, slot, identity.Start, worker.Load, worker.Sums, later);
            gamma.AddProduct(block, worker.Load, 1, u);
        }

        ScalarKernel<T, TOrder>.CorrectAndSum(tables.Modes.Start, updated && !dense ? slot : zeros.Start, gamma.Weights(block), u, worker.Sums, later);
        if (updated)
        {
            sweep.Loads?[FieldKind.Vector, block]?.Settle(u);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ClearForImage(T* u)
    {
        if (sweep.Image is not null)
        {
            LaneMath<T>.Clear(u, Sizes<TOrder>.Vectors);
        }
    }

    private static void SolveLocalMass(BlockMatrices<T> inverse, int block, T* values, T* scratch, int size)
    {
        LaneMath<T>.Copy(values, scratch, size);
        LaneMath<T>.Clear(values, size);
        inverse.AddProduct(block, scratch, 1, values);
    }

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
