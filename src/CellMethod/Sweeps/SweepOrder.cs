using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// The order of one sweep. Each worker begins a run of batches, solves the fans (dual cells) whose corners are all
/// begun, and finishes the batches whose fans are all solved, so the fields pass through the cache once. Fans that span
/// workers or ranks are solved in a second round and their batches finished in a third. The order changes no
/// arithmetic. A batch holds a slot for its traces from its beginning to its finish.
/// </summary>
internal abstract class SweepOrder(BatchDomain domain)
{
    public const int Rounds = 3;

    private readonly List<SweepStep>[] steps =
        [.. Enumerable.Range(0, Rounds * domain.Team.Workers).Select(_ => new List<SweepStep>())];

    private readonly int cornersPerCell = domain.Element.Shape.Corners;
    private readonly int[] unsolvedCorners = new int[domain.Layout.BatchCount];
    private readonly int[] workerOfBatch = new int[domain.Layout.BatchCount];
    private readonly int[] slotOfBatch = new int[domain.Layout.PartBatches];
    private readonly Stack<int> freeSlots = new();
    private readonly List<int> solvedBatches = [];

    public int SlotCount { get; private set; }

    public int AddSlot() => SlotCount++;

    /// <summary>The same in both parts of a complex field.</summary>
    public int SlotOf(int batch) => slotOfBatch[batch < slotOfBatch.Length ? batch : batch - slotOfBatch.Length];

    /// <summary>By round.</summary>
    public SweepStep[][] Steps(int worker, int part) =>
    [
        .. Enumerable.Range(0, Rounds).Select(round => steps[round * domain.Team.Workers + worker]
            .Select(step => step.Action is SweepAction.Begin or SweepAction.Finish
                ? step with { Target = step.Target + part * domain.Layout.PartBatches }
                : step)
            .ToArray()),
    ];

    protected abstract ReadOnlySpan<int> Corners(int fan);

    /// <summary>The fan belongs to the second round wherever it lies.</summary>
    protected virtual bool MustWait(int fan) => false;

    /// <summary>By default one worker takes a whole cut, so that no two write to the same cache lines.</summary>
    protected virtual int WorkerOfCut(int fan, int first, int last) => first;

    /// <summary>Takes a fan whose corners are all begun, to <see cref="Solve"/> it now or later.</summary>
    protected abstract void Queue(int fan, int round, int worker, int now);

    /// <summary>Solves the fans that have been queued since this batch or before.</summary>
    protected virtual void SolveWaiting(int round, int worker, int since)
    {
    }

    /// <param name="run">How many batches are begun at a time.</param>
    /// <param name="patience">For how many batches a fan may wait.</param>
    protected void Plan(int fans, int run, int patience)
    {
        BatchTeam team = domain.Team;
        for (int worker = 0; worker < team.Workers; worker++)
        {
            workerOfBatch.AsSpan(team.First(worker)..team.End(worker)).Fill(worker);
        }

        var (firstReady, nextReady, shared) = SortFans(fans);
        for (int worker = 0; worker < team.Workers; worker++)
        {
            PlanOwnBatches(worker, firstReady, nextReady, run, patience);
        }

        for (int worker = 0; worker < team.Workers; worker++)
        {
            shared[worker].ForEach(fan => Queue(fan, 1, worker, 0));
            SolveWaiting(1, worker, int.MaxValue);
        }

        FinishSolved(2);
        Bounds.Assert(!unsolvedCorners.AsSpan().ContainsAnyExcept(0));
    }

    /// <summary>Adds a step that solves these fans.</summary>
    protected void Solve(int round, int worker, SweepAction action, int target, List<int> fans)
    {
        Emit(round, worker, action, target);
        foreach (int fan in fans)
        {
            foreach (int corner in Corners(fan))
            {
                int cell = corner / cornersPerCell, batch = domain.Layout.Find(cell).Batch;
                if (domain.Layout.Holds(cell) && --unsolvedCorners[batch] == 0)
                {
                    solvedBatches.Add(batch);
                }
            }
        }
    }

    // Lists each fan under the last batch that it needs, or under a worker if it must wait for the second round.
    private (int[] FirstReady, int[] NextReady, List<int>[] Shared) SortFans(int fans)
    {
        int[] firstReady = new int[unsolvedCorners.Length], nextReady = new int[fans];
        Array.Fill(firstReady, -1);
        List<int>[] shared = [.. Enumerable.Range(0, domain.Team.Workers).Select(_ => new List<int>())];
        for (int fan = 0; fan < fans; fan++)
        {
            int first = int.MaxValue, last = -1;
            bool waits = MustWait(fan);
            foreach (int corner in Corners(fan))
            {
                if (domain.Layout.Holds(corner / cornersPerCell))
                {
                    int batch = domain.Layout.Find(corner / cornersPerCell).Batch;
                    (first, last) = (Math.Min(first, batch), Math.Max(last, batch));
                    unsolvedCorners[batch]++;
                }
                else
                {
                    waits = true;
                }
            }

            if (last >= 0 && (waits || workerOfBatch[first] != workerOfBatch[last]))
            {
                shared[WorkerOfCut(fan, workerOfBatch[first], workerOfBatch[last])].Add(fan);
            }
            else if (last >= 0)
            {
                (nextReady[fan], firstReady[last]) = (firstReady[last], fan);
            }
        }

        return (firstReady, nextReady, shared);
    }

    private void PlanOwnBatches(int worker, int[] firstReady, int[] nextReady, int run, int patience)
    {
        freeSlots.Clear();
        for (int first = domain.Team.First(worker); first < domain.Team.End(worker); first += run)
        {
            int end = Math.Min(first + run, domain.Team.End(worker));
            for (int batch = first; batch < end; batch++)
            {
                slotOfBatch[batch] = freeSlots.TryPop(out int slot) ? slot : AddSlot();
                Emit(0, worker, SweepAction.Begin, batch);
            }

            for (int batch = first; batch < end; batch++)
            {
                for (int fan = firstReady[batch]; fan >= 0; fan = nextReady[fan])
                {
                    Queue(fan, 0, worker, batch);
                }
            }

            SolveWaiting(0, worker, end - patience);
            FinishSolved(0);
        }

        SolveWaiting(0, worker, int.MaxValue);
        FinishSolved(0);
    }

    private void FinishSolved(int round)
    {
        solvedBatches.Sort();
        foreach (int batch in solvedBatches)
        {
            Emit(round, workerOfBatch[batch], SweepAction.Finish, batch);
            freeSlots.Push(slotOfBatch[batch]);
        }

        solvedBatches.Clear();
    }

    private void Emit(int round, int worker, SweepAction action, int target) =>
        steps[round * domain.Team.Workers + worker].Add(
            action is SweepAction.Begin or SweepAction.Finish
                ? new(action, domain.Layout.Kind(target), target, slotOfBatch[target])
                : new(action, default, target, 0));
}
