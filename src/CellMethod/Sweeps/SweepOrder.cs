using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// Plans the order of work in one pass over the mesh, so that the fields go through the cache only once. The kernels
/// for triangles and for tetrahedra each derive their plan from this class.
/// </summary>
/// <remarks>
/// A corner is the part of a cell at one vertex, and a fan (dual cell) is all corners around a vertex. A batch is a
/// group of cells, one in each SIMD lane, and a worker is a range of batches that one thread takes. To begin a batch is
/// to update the electric field on each of its corners alone. To solve a fan is to find what makes that field
/// continuous between its corners. To finish a batch is to apply that and update the magnetic field. From its beginning
/// to its finish, a batch holds a slot of memory for its traces (its values on the corners' sides). Each worker begins
/// a run of batches, solves the fans whose corners are all begun, and finishes the batches whose fans are all solved.
/// Fans that span workers or MPI ranks are solved in a second round, and their batches are finished in a third. The
/// order changes no arithmetic.
/// </remarks>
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

    /// <summary>Reserves a new slot and returns its index.</summary>
    public int AddSlot() => SlotCount++;

    /// <summary>
    /// Returns a batch's slot, which is the same for the real and the imaginary part of a complex field.
    /// </summary>
    public int SlotOf(int batch) => slotOfBatch[batch < slotOfBatch.Length ? batch : batch - slotOfBatch.Length];

    /// <summary>Returns a worker's steps in each round, for the real part (0) or the imaginary part (1).</summary>
    public SweepStep[][] Steps(int worker, int part) =>
    [
        .. Enumerable.Range(0, Rounds).Select(round => steps[round * domain.Team.Workers + worker]
            .Select(step => step.Action is SweepAction.Begin or SweepAction.Finish
                ? step with { Target = step.Target + part * domain.Layout.PartBatches }
                : step)
            .ToArray()),
    ];

    /// <summary>Returns the corners of a fan, each numbered as cell × corners per cell + corner.</summary>
    protected abstract ReadOnlySpan<int> Corners(int fan);

    /// <summary>Tells whether a fan belongs to the second round wherever it lies.</summary>
    protected virtual bool MustWait(int fan) => false;

    /// <summary>
    /// Chooses who solves a fan that spans the workers <c>first</c> to <c>last</c>. By default one worker takes all
    /// fans on a cut between workers, so that no two write to the same cache lines.
    /// </summary>
    protected virtual int WorkerOfCut(int fan, int first, int last) => first;

    /// <summary>
    /// Receives a fan whose corners are all begun. The derived class passes it to <see cref="Solve"/>, now or later.
    /// </summary>
    /// <param name="now">The batch that completed the fan.</param>
    protected abstract void Queue(int fan, int round, int worker, int now);

    /// <summary>Solves the waiting fans that were queued at the batch <c>since</c> or before it.</summary>
    protected virtual void SolveWaiting(int round, int worker, int since)
    {
    }

    /// <summary>Plans all three rounds. A derived class calls this once.</summary>
    /// <param name="fans">The number of fans.</param>
    /// <param name="run">The number of batches that are begun at a time.</param>
    /// <param name="patience">The number of batches for which a queued fan may wait.</param>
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
            foreach (int fan in shared[worker])
            {
                Queue(fan, 1, worker, 0);
            }

            SolveWaiting(1, worker, int.MaxValue);
        }

        FinishSolved(2);
        Bounds.Assert(!unsolvedCorners.AsSpan().ContainsAnyExcept(0));
    }

    /// <summary>Adds a step that solves the given fans, and notes the batches that can then be finished.</summary>
    protected void Solve(int round, int worker, SweepAction action, int target, List<int> fans)
    {
        Emit(round, worker, action, target);
        foreach (int fan in fans)
        {
            foreach (int corner in Corners(fan))
            {
                int cell = corner / cornersPerCell;
                if (!domain.Layout.Holds(cell))
                {
                    continue;
                }

                int batch = domain.Layout.Find(cell).Batch;
                unsolvedCorners[batch]--;
                if (unsolvedCorners[batch] == 0)
                {
                    solvedBatches.Add(batch);
                }
            }
        }
    }

    /// <summary>
    /// Lists each fan under the last batch that it needs, in a linked list: FirstReady gives a batch's first fan,
    /// NextReady a fan's successor, and −1 ends the list. A fan that must wait for the second round is listed in Shared
    /// instead, under its worker.
    /// </summary>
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
                    first = Math.Min(first, batch);
                    last = Math.Max(last, batch);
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
                nextReady[fan] = firstReady[last];
                firstReady[last] = fan;
            }
        }

        return (firstReady, nextReady, shared);
    }

    /// <summary>Plans the first round of one worker.</summary>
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
