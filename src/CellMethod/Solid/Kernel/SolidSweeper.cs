using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The matrix-free operators of the tetrahedral element. One pass over the mesh advances the electric field by u += a
/// M_ε⁻¹ (Cᵀ f + loads), and then the magnetic field by f += b M_μ⁻¹ (−C u + loads). C is the discrete curl, M are the
/// masses, a and b are the steps, and the loads are sources, losses and poles.
/// Cells are taken in batches, one in each SIMD lane. A batch is begun by taking the curl of f, updating the unknowns
/// of u that it shares with no other cell, and writing the right-hand sides of the shared ones to its slot in the
/// traces. A dual cell (the cells' corners around one vertex) is solved once all its corners are begun. A batch is
/// finished once its dual cells are solved: it completes u and updates f.
/// </summary>
internal sealed class SolidSweeper<T, TOrder> : ISweeper<T>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    private readonly BatchDomain domain;
    private readonly NodalDofs dualCells;
    private readonly NodalSpace magnetic;
    private readonly DualCellPlan plan;
    private readonly CornerTraces<T> traces;

    /// <summary>For each slot, what the loads of u keep between the beginning and the finish of a batch.</summary>
    private readonly PinnedArray<T>?[] carries;
    private readonly FaceBlocks<T> faceBlocks;
    private readonly DualCellBlocks?[] dualBlocks;
    private readonly CellBlocks<T> magneticBlocks;
    private readonly DrivenNodes<T>?[] driven;
    private readonly Worker[] workers;
    private readonly Action<int>[] rounds;
    private readonly InnerProduct<T>?[] masses = new InnerProduct<T>?[2];

    /// <summary>
    /// The inverse mass of u on the nodes that belong to a single corner. The next field holds that of f.
    /// </summary>
    private NodalMatrices<T> electricInner;
    private NodalMatrices<T> magneticInner;
    private NodalMatrices<T>? wallMass;
    private Sweep<T> sweep;

    /// <summary>While <see cref="AddCurlCurl"/> runs, the field that receives the update in place of f.</summary>
    private BatchField<T>? curlCurl;

    /// <summary>Whether the pass only applies the inverse masses, for <see cref="SolveMass"/>.</summary>
    private bool solvesMass;

    public SolidSweeper(BatchDomain domain, Source[] wallSources)
    {
        Bounds.Assert(domain.Layout.Lanes == T.Count && domain.Element.Order == TOrder.Value);
        this.domain = domain;
        dualCells = (NodalDofs)domain.Discretization.Dofs(FieldKind.Electric);
        magnetic = (NodalSpace)domain.Element.Magnetic;
        plan = new(domain, dualCells);
        traces = new(domain, plan, dualCells);
        carries = new PinnedArray<T>?[plan.SlotCount];
        for (int batch = 0; batch < domain.Layout.BatchCount; batch++)
        {
            ref PinnedArray<T>? carry = ref carries[plan.SlotOf(batch)];
            int length = BatchLoads<T>.CarryLength(FieldKind.Electric, domain.Layout.Kind(batch), magnetic.Size);
            carry = length > (carry?.Length ?? 0) ? new(length) : carry;
        }

        faceBlocks = new(domain, dualCells, traces);
        dualBlocks = new DualCellBlocks?[dualCells.Count];
        magneticBlocks = new(domain, (NodalDofs)domain.Discretization.Dofs(FieldKind.Magnetic));
        driven = DrivenNodes<T>.ByBatch(domain, dualCells.Links, dualCells.Space, wallSources);
        SetLossWeight(0);
        int room = dualBlocks.Max(blocks => blocks?.Room) ?? 0;
        workers = [.. Enumerable.Range(0, domain.Team.Workers).Select(index => new Worker(this, index, room))];
        rounds = [.. Enumerable.Range(0, SweepOrder.Rounds)
            .Select(round => (Action<int>)(index => workers[index].Run(round)))];
    }

    public long Bytes => traces.Bytes + carries.Sum(carry => carry?.Bytes ?? 0) + faceBlocks.Factors.Bytes
        + electricInner.Bytes + magneticInner.Bytes + magneticBlocks.Inverses.Bytes
        + dualBlocks.Sum(blocks => blocks?.Bytes ?? 0) + masses.Sum(mass => mass?.Bytes ?? 0)
        + driven.Sum(nodes => nodes?.Bytes ?? 0) + (wallMass?.Bytes ?? 0);

    [MemberNotNull(nameof(electricInner), nameof(magneticInner))]
    public void SetLossWeight(double weight)
    {
        NodalMass Mass(NodalSpace space) => new(domain.System, space, domain.Integrals(space.Field), 1, weight);
        var inverse = MassCombination.InverseWithLoss(weight);
        (electricInner, magneticInner) = (new(domain, dualCells.Space, inverse), new(domain, magnetic, inverse));
        wallMass = driven.Any(nodes => nodes is not null)
            ? new(domain, dualCells.Space, inverse with { Inverted = false }, CellKind.MovingWall)
            : null;
        magneticBlocks.Build(Mass(magnetic));
        NodalMass electric = Mass(dualCells.Space);
        faceBlocks.Build(electric);
        domain.Team.Run(worker =>
        {
            foreach (SweepStep step in plan.Steps(worker, part: 0).SelectMany(round => round))
            {
                if (step.Action == SweepAction.SolveDense)
                {
                    IEnumerable<NodeBlock> own = dualCells.NodeBlocks(step.Target, traces.EdgeNodes)
                        .Where(block => block.Copies.Exists(copy => domain.Layout.Holds(copy.Corner / 4)));
                    int[] sides = [.. dualCells.Faces(step.Target)
                        .Where(face => face.Any(side => domain.Layout.Holds(side.Corner / 4)))
                        .SelectMany(face => face.Select(side => traces.OfSide(side.Corner, side.Side)))];
                    dualBlocks[step.Target] =
                        new(TOrder.Value, 2 * traces.PerCorner, sides, own, electric, traces.Partner, traces.OfEdge);
                }
            }
        });
    }

    public void Run(in Sweep<T> sweep) => Run(sweep, null, solvesMass: false);

    public void AddCurlCurl(BatchField<T> magnetic, double factor, BatchField<T> result, BatchField<T> scratch) =>
        Run(new(scratch, magnetic, ElectricStep: factor, MagneticStep: -1), result, solvesMass: false);

    public void SolveMass(BatchField<T> electric, BatchField<T> magnetic) =>
        Run(new(electric, magnetic, ElectricStep: 1, MagneticStep: 1), null, solvesMass: true);

    public double Product(FieldKind field, BatchField<T> x, BatchField<T> y) =>
        domain.Communicator.Sum((masses[(int)field] ??= new(domain, field)).Of(x, y));

    public void Dispose() => traces.Dispose();

    /// <summary>
    /// Makes one pass. The first round does all that a thread can do alone. With several threads or MPI ranks, two more
    /// rounds solve the dual cells on their borders and finish the batches there.
    /// </summary>
    private void Run(in Sweep<T> next, BatchField<T>? curlCurl, bool solvesMass)
    {
        (sweep, this.curlCurl, this.solvesMass) = (next, curlCurl, solvesMass);
        domain.Team.Run(rounds[0]);
        if (domain.Communicator.Size > 1 || workers.Length > 1)
        {
            traces.Exchange();
            domain.Team.Run(rounds[1]);
            domain.Team.Run(rounds[2]);
        }
    }

    /// <summary>Carries out one thread's steps of the plan, with scratch memory of its own.</summary>
    private sealed class Worker(SolidSweeper<T, TOrder> owner, int index, int room)
    {
        private readonly SweepStep[][] rounds = owner.plan.Steps(index, part: 0);
        private readonly FactoredCurl<T, TOrder> curl = new(owner.magnetic.Line);
        private readonly PinnedArray<T> carry = new(BatchLoads<T>.CarryLength(
            FieldKind.Magnetic, CellKind.LossyMagnetic | CellKind.SourcedMagnetic, owner.magnetic.Size));

        private readonly PinnedArray<T> loads = new(owner.magnetic.Size);
        private readonly PinnedArray<T> scratch = new(owner.magnetic.Size);
        private readonly PinnedArray<double> sums = new(room);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int round)
        {
            bool updatesElectric = owner.sweep.ElectricStep != 0;
            SweepStep[] steps = rounds[round];
            for (int i = 0; i < steps.Length; i++)
            {
                var (action, _, target, slot) = steps[i];
                if (action == SweepAction.Finish)
                {
                    if (updatesElectric)
                    {
                        FinishElectric(target, slot);
                    }

                    UpdateMagnetic(target, NextBatch(steps, i));
                }
                else if (updatesElectric && action == SweepAction.Begin)
                {
                    Begin(target, slot, NextBatch(steps, i));
                }
                else if (updatesElectric)
                {
                    owner.dualBlocks[target]!.Solve(owner.traces.Doubles, sums.Span);
                }
            }
        }

        /// <summary>
        /// Returns the next step that works on a batch, whose data are prefetched while the present step computes. If
        /// there is none, it returns the present step.
        /// </summary>
        private static SweepStep NextBatch(SweepStep[] steps, int now)
        {
            int next = Array.FindIndex(steps, now + 1, static step => step.Action != SweepAction.SolveDense);
            return steps[Math.Max(now, next)];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Begin(int batch, int slot, SweepStep next)
        {
            ref readonly Sweep<T> sweep = ref owner.sweep;
            Span<T> u = sweep.Electric[batch], load = loads.Span;
            if (owner.solvesMass)
            {
                u.CopyTo(load);
            }
            else
            {
                curl.Apply(sweep.Magnetic[batch], load, u, owner.faceBlocks.Eliminations(batch), Input(next));
            }

            if (owner.solvesMass || owner.curlCurl is not null)
            {
                u.Clear();
            }

            sweep.Loads?[FieldKind.Electric, batch]?.AddTo(load, u, owner.carries[slot]!.Span);
            if (sweep.Walls is not null)
            {
                owner.driven[batch]?.Prescribe(sweep.Walls, owner.wallMass!, u, load, scratch.Span);
            }

            owner.electricInner.AddProduct(batch, load, sweep.ElectricStep, u, Factors(next));
            owner.faceBlocks.Begin(batch, slot, load, sweep.ElectricStep, u);
            owner.traces.Put(load, slot);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FinishElectric(int batch, int slot)
        {
            ref readonly Sweep<T> sweep = ref owner.sweep;
            Span<T> u = sweep.Electric[batch];
            owner.faceBlocks.Finish(batch, slot, sweep.ElectricStep, u);
            owner.traces.AddSolution(slot, sweep.ElectricStep, u);
            BatchLoads<T>? acting = sweep.Loads?[FieldKind.Electric, batch];
            acting?.Settle(u, owner.carries[slot]!.Span);
            if (sweep.Walls is not null && owner.driven[batch] is { } wall)
            {
                acting?.AddWork(wall.Work(sweep.Walls, owner.wallMass!, u, scratch.Span));
            }
        }

        /// <summary>
        /// Returns the factors on faces that a step will read if it finishes a batch, for prefetching.
        /// </summary>
        private Span<T> Factors(SweepStep step) =>
            step.Action == SweepAction.Finish ? owner.faceBlocks.Factors[step.Target] : [];

        /// <summary>Returns the field whose curl a step will take, for prefetching.</summary>
        private Span<T> Input(SweepStep step) =>
            (step.Action == SweepAction.Begin ? owner.sweep.Magnetic : owner.sweep.Electric)[step.Target];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void UpdateMagnetic(int batch, SweepStep next)
        {
            ref readonly Sweep<T> sweep = ref owner.sweep;
            Span<T> f = (owner.curlCurl ?? sweep.Magnetic)[batch], load = loads.Span;
            if (owner.solvesMass)
            {
                f.CopyTo(load);
                f.Clear();
            }
            else
            {
                curl.Apply(sweep.Electric[batch], load, f, owner.magneticBlocks.Inverses[batch], Input(next));
            }

            sweep.History?.Keep(batch, f);
            BatchLoads<T>? acting = sweep.Loads?[FieldKind.Magnetic, batch];
            acting?.AddTo(load, f, carry.Span);
            owner.magneticInner.AddProduct(batch, load, sweep.MagneticStep, f, Factors(next));
            owner.magneticBlocks.AddSolution(batch, load, sweep.MagneticStep, f);
            acting?.Settle(f, carry.Span);
        }
    }
}
