using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>The matrix-free operators of the tetrahedron, with one cell in each SIMD lane.</summary>
internal sealed class SolidSweeper<T, TOrder> : ISweeper<T>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    private readonly BatchDomain domain;
    private readonly NodalDofs dualCells;
    private readonly NodalSpace magnetic;
    private readonly DualCellPlan plan;
    private readonly LoadSlots<T> slots;
    private readonly DualCellBlocks?[] electricBlocks;
    private readonly CellBlocks<T> magneticBlocks;
    private readonly DrivenNodes<T>?[] driven;
    private readonly Worker[] workers;
    private readonly Action<int>[] rounds;
    private readonly InnerProduct<T>?[] masses = new InnerProduct<T>?[2];
    private NodalMatrices<T> electricInner;
    private NodalMatrices<T> magneticInner;
    private NodalMatrices<T>? wallMass;
    private Sweep<T> sweep;
    private BatchField<T>? curlCurl;
    private bool solvesMass;

    public SolidSweeper(BatchDomain domain, Source[] wallSources)
    {
        Bounds.Assert(domain.Layout.Lanes == T.Count && domain.Element.Order == TOrder.Value);
        this.domain = domain;
        dualCells = (NodalDofs)domain.Discretization.Dofs(FieldKind.Electric);
        magnetic = (NodalSpace)domain.Element.Magnetic;
        plan = new(domain, dualCells);
        slots = new(domain, plan, dualCells);
        electricBlocks = new DualCellBlocks?[dualCells.Count];
        magneticBlocks = new(domain, (NodalDofs)domain.Discretization.Dofs(FieldKind.Magnetic));
        driven = DrivenNodes<T>.ByBatch(domain, dualCells.Links, dualCells.Space, wallSources);
        SetLossWeight(0);
        int room = electricBlocks.Max(blocks => blocks?.Room) ?? 0;
        workers = [.. Enumerable.Range(0, domain.Team.Workers).Select(index => new Worker(this, index, room))];
        rounds = [.. Enumerable.Range(0, DualCellPlan.Rounds).Select(round => (Action<int>)(index => workers[index].Run(round)))];
    }

    public long Bytes => slots.Bytes + electricInner.Bytes + magneticInner.Bytes + magneticBlocks.Inverses.Bytes
        + electricBlocks.Sum(blocks => blocks?.Bytes ?? 0) + masses.Sum(mass => mass?.Bytes ?? 0)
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
        domain.Team.Run(worker =>
        {
            foreach (SweepStep step in plan.Steps(worker, 0).Concat(plan.Steps(worker, 1)))
            {
                if (step.Action == SweepAction.SolveDense)
                {
                    IEnumerable<NodeBlock> own = dualCells.NodeBlocks(step.Target, dualCells.Space.SharedNodes)
                        .Where(block => block.Copies.Exists(copy => domain.Layout.Holds(copy.Corner / 4)));
                    electricBlocks[step.Target] = new(own, electric, slots.Place);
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

    public void Dispose() => slots.Dispose();

    private void Run(in Sweep<T> next, BatchField<T>? curlCurl, bool solvesMass)
    {
        (sweep, this.curlCurl, this.solvesMass) = (next, curlCurl, solvesMass);
        domain.Team.Run(rounds[0]);
        if (domain.Communicator.Size > 1 || workers.Length > 1)
        {
            slots.Exchange();
            domain.Team.Run(rounds[1]);
            domain.Team.Run(rounds[2]);
        }
    }

    // Carries out one worker's steps, with scratch memory of its own.
    private sealed class Worker(SolidSweeper<T, TOrder> owner, int index, int room)
    {
        private readonly FactoredCurl<T, TOrder> curlOfMagnetic = new(owner.magnetic.Line.Overlap, owner.magnetic.Line.Derivative);
        private readonly FactoredCurl<T, TOrder> minusCurlOfElectric =
            new(owner.magnetic.Line.Overlap.Transposed(), owner.magnetic.Line.Derivative.Transposed());

        private readonly PinnedArray<T> carry = new(BatchLoads<T>.CarryLength(
            FieldKind.Magnetic, CellKind.LossyMagnetic | CellKind.SourcedMagnetic, owner.magnetic.Size));

        private readonly PinnedArray<T> scratch = new(owner.magnetic.Size);
        private readonly PinnedArray<double> sums = new(room);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int round)
        {
            bool updatesElectric = owner.sweep.ElectricStep != 0;
            foreach (var (action, _, target, slot) in owner.plan.Steps(index, round))
            {
                if (action == SweepAction.Finish)
                {
                    if (updatesElectric)
                    {
                        UpdateElectric(target, slot);
                    }

                    UpdateMagnetic(target, owner.slots[slot]);
                }
                else if (updatesElectric && action == SweepAction.Begin)
                {
                    Begin(target, slot);
                }
                else if (updatesElectric)
                {
                    owner.electricBlocks[target]!.Solve(owner.slots.Doubles, sums.Span);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Begin(int batch, int slot)
        {
            ref readonly Sweep<T> sweep = ref owner.sweep;
            Span<T> u = sweep.Electric[batch], load = owner.slots[slot];
            if (owner.solvesMass)
            {
                u.CopyTo(load);
                return;
            }

            curlOfMagnetic.Apply(sweep.Magnetic[batch], load, sweep.Magnetic[Math.Min(batch + 1, owner.driven.Length - 1)]);
            sweep.Loads?[FieldKind.Electric, batch]?.AddTo(load, u, owner.slots.Carry(slot));
            if (sweep.Walls is not null)
            {
                owner.driven[batch]?.Prescribe(sweep.Walls, owner.wallMass!, u, load, scratch.Span);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void UpdateElectric(int batch, int slot)
        {
            ref readonly Sweep<T> sweep = ref owner.sweep;
            Span<T> u = sweep.Electric[batch], load = owner.slots[slot];
            if (owner.solvesMass || owner.curlCurl is not null)
            {
                u.Clear();
            }

            T step = T.Broadcast(sweep.ElectricStep);
            for (int first = 0, count = owner.magnetic.NodeCount; first < u.Length; first += count)
            {
                foreach (int node in owner.magnetic.SharedNodes)
                {
                    u[first + node] = T.MultiplyAdd(step, load[first + node], u[first + node]);
                }
            }

            owner.electricInner.AddProduct(batch, load, sweep.ElectricStep, u);
            BatchLoads<T>? loads = sweep.Loads?[FieldKind.Electric, batch];
            loads?.Settle(u, owner.slots.Carry(slot));
            if (sweep.Walls is not null && owner.driven[batch] is { } wall)
            {
                loads!.AddWork(wall.Work(sweep.Walls, owner.wallMass!, u, scratch.Span));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void UpdateMagnetic(int batch, Span<T> load)
        {
            ref readonly Sweep<T> sweep = ref owner.sweep;
            Span<T> f = (owner.curlCurl ?? sweep.Magnetic)[batch];
            if (owner.solvesMass)
            {
                f.CopyTo(load);
                f.Clear();
            }
            else
            {
                minusCurlOfElectric.Apply(sweep.Electric[batch], load, owner.magneticBlocks.Inverses[batch]);
            }

            sweep.History?.Keep(batch, f);
            BatchLoads<T>? loads = sweep.Loads?[FieldKind.Magnetic, batch];
            loads?.AddTo(load, f, carry.Span);
            owner.magneticInner.AddProduct(batch, load, sweep.MagneticStep, f);
            owner.magneticBlocks.AddSolution(batch, load, sweep.MagneticStep, f);
            loads?.Settle(f, carry.Span);
        }
    }
}
