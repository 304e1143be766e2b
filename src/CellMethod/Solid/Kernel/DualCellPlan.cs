using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The order of one sweep. Each worker begins a batch, solves the dual cells whose corners are all begun, and finishes
/// the batches whose dual cells are all solved. Dual cells that span workers or ranks are solved in a second round, and
/// their batches finished in a third. A batch holds a slot from its beginning to its finish.
/// </summary>
internal sealed class DualCellPlan
{
    public const int Rounds = 3;

    private readonly BatchDomain domain;
    private readonly NodalDofs dofs;
    private readonly List<SweepStep>[] steps;
    private readonly int[] unsolvedCorners;
    private readonly int[] workerOfBatch;
    private readonly int[] slotOfBatch;
    private readonly Stack<int> freeSlots = new();

    public DualCellPlan(BatchDomain domain, NodalDofs dofs)
    {
        (this.domain, this.dofs) = (domain, dofs);
        (BatchTeam team, int batches) = (domain.Team, domain.Layout.BatchCount);
        steps = [.. Enumerable.Range(0, Rounds * team.Workers).Select(_ => new List<SweepStep>())];
        (unsolvedCorners, workerOfBatch, slotOfBatch) = (new int[batches], new int[batches], new int[batches]);
        for (int worker = 0; worker < team.Workers; worker++)
        {
            workerOfBatch.AsSpan(team.First(worker)..team.End(worker)).Fill(worker);
        }

        ILookup<int, int> ready = Enumerable.Range(0, dofs.Count).Where(block => Batches(block).Any()).ToLookup(LastBatch);
        for (int batch = 0; batch < batches; batch++)
        {
            int worker = workerOfBatch[batch];
            if (batch == team.First(worker))
            {
                freeSlots.Clear();
            }

            slotOfBatch[batch] = freeSlots.TryPop(out int slot) ? slot : Slots++;
            Emit(0, worker, SweepAction.Begin, batch);
            foreach (int block in ready[batch])
            {
                Solve(0, worker, block);
            }
        }

        int[] shared = [.. ready[-1]];
        for (int i = 0; i < shared.Length; i++)
        {
            Solve(1, (int)((long)i * team.Workers / shared.Length), shared[i]);
        }

        Bounds.Assert(!unsolvedCorners.AsSpan().ContainsAnyExcept(0));
    }

    public int Slots { get; private set; }

    public int SlotOf(int batch) => slotOfBatch[batch];

    public List<SweepStep> Steps(int worker, int round) => steps[round * domain.Team.Workers + worker];

    // One for each of this rank's corners.
    private IEnumerable<int> Batches(int block) =>
        from corner in dofs.Corners(block) where domain.Layout.Holds(corner / 4) select domain.Layout.Find(corner / 4).Batch;

    // The last batch that a dual cell needs, or −1 if it must wait for the second round.
    private int LastBatch(int block)
    {
        int[] batches = [.. Batches(block)];
        Array.ForEach(batches, batch => unsolvedCorners[batch]++);
        bool waits = batches.Length < dofs.Corners(block).Length || workerOfBatch[batches.Min()] != workerOfBatch[batches.Max()];
        return waits ? -1 : batches.Max();
    }

    private void Solve(int round, int worker, int block)
    {
        Steps(worker, round).Add(new(SweepAction.SolveDense, default, block, 0));
        foreach (int batch in Batches(block))
        {
            if (--unsolvedCorners[batch] == 0)
            {
                Emit(2 * round, workerOfBatch[batch], SweepAction.Finish, batch);
                freeSlots.Push(slotOfBatch[batch]);
            }
        }
    }

    private void Emit(int round, int worker, SweepAction action, int batch) =>
        Steps(worker, round).Add(new(action, domain.Layout.Kind(batch), batch, slotOfBatch[batch]));
}
