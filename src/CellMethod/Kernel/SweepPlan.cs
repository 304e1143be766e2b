namespace KiteVerify.CellMethod;

/// <summary>
/// The order of one sweep. Each worker begins a run of blocks, solves the fans whose corners are all begun, and finishes
/// the blocks whose fans are all solved, so the fields pass through the cache once. Fans that span workers or ranks are
/// solved in a second round and their blocks finished in a third. The order changes no arithmetic.
/// </summary>
internal sealed class SweepPlan
{
    public const int Rounds = 3;

    /// <summary>A part-filled batch is solved once it has waited for this many runs of blocks.</summary>
    private const int Patience = 3;

    private readonly BlockDomain domain;
    private readonly List<SweepStep>[] steps;
    private readonly int[] unsolvedCorners;
    private readonly int[] workerOfBlock;
    private readonly Stack<int> freeSlots = new();
    private readonly List<int> solvedBlocks = [];
    private readonly List<WaitingFans> waiting = [];

    public SweepPlan(BlockDomain domain, VertexFans fans)
    {
        (this.domain, Fans) = (domain, fans);
        BlockTeam team = domain.Team;
        Slots = new(domain.Layout, domain.Element.Order + 1);
        steps = [.. Enumerable.Range(0, Rounds * team.Workers).Select(_ => new List<SweepStep>())];
        unsolvedCorners = new int[domain.Layout.BlockCount];
        workerOfBlock = new int[domain.Layout.BlockCount];
        SpareSlots = [.. Enumerable.Range(0, team.Workers).Select(_ => Slots.Add())];
        for (int worker = 0; worker < team.Workers; worker++)
        {
            workerOfBlock.AsSpan(team.First(worker)..team.End(worker)).Fill(worker);
        }

        var (firstReady, nextReady, shared) = SortFans();
        for (int worker = 0; worker < team.Workers; worker++)
        {
            PlanOwnBlocks(worker, firstReady, nextReady);
        }

        for (int worker = 0; worker < team.Workers; worker++)
        {
            shared[worker].ForEach(fan => Queue(fan, 1, worker, 0));
            SolveWaiting(1, worker, int.MaxValue);
        }

        FinishSolved(2);
    }

    public VertexFans Fans { get; }

    public TraceSlots Slots { get; }

    /// <summary>By worker: a slot of zeros that stands for the missing side at a wall.</summary>
    public int[] SpareSlots { get; }

    public List<FanBatch> Batches { get; } = [];

    public List<FanBatch> DenseFans { get; } = [];

    /// <summary>By round.</summary>
    public SweepStep[][] Steps(int worker) => [.. Enumerable.Range(0, Rounds).Select(round => steps[round * domain.Team.Workers + worker].ToArray())];

    // Lists each fan under the last block that it needs, or under a worker if it must wait for the second round.
    private (int[] FirstReady, int[] NextReady, List<int>[] Shared) SortFans()
    {
        int[] firstReady = new int[unsolvedCorners.Length], nextReady = new int[Fans.Count];
        Array.Fill(firstReady, -1);
        List<int>[] shared = [.. Enumerable.Range(0, domain.Team.Workers).Select(_ => new List<int>())];
        for (int fan = 0; fan < Fans.Count; fan++)
        {
            int first = int.MaxValue, last = -1;
            bool ghosts = false;
            foreach (int corner in Fans[fan])
            {
                if (domain.Layout.Holds(corner / 3))
                {
                    int block = domain.Layout.Find(corner / 3).Block;
                    (first, last) = (Math.Min(first, block), Math.Max(last, block));
                    unsolvedCorners[block]++;
                }
                else
                {
                    ghosts = true;
                }
            }

            if (last >= 0 && (ghosts || workerOfBlock[first] != workerOfBlock[last]))
            {
                // One worker takes a whole cut, so that no two write to the same cache lines.
                shared[workerOfBlock[first]].Add(fan);
            }
            else if (last >= 0)
            {
                (nextReady[fan], firstReady[last]) = (firstReady[last], fan);
            }
        }

        return (firstReady, nextReady, shared);
    }

    private void PlanOwnBlocks(int worker, int[] firstReady, int[] nextReady)
    {
        freeSlots.Clear();
        int run = domain.Layout.Run;
        for (int first = domain.Team.First(worker); first < domain.Team.End(worker); first += run)
        {
            int end = Math.Min(first + run, domain.Team.End(worker));
            for (int block = first; block < end; block++)
            {
                Slots[block] = freeSlots.TryPop(out int slot) ? slot : Slots.Add();
                Emit(0, worker, SweepAction.Begin, block);
            }

            for (int block = first; block < end; block++)
            {
                for (int fan = firstReady[block]; fan >= 0; fan = nextReady[fan])
                {
                    Queue(fan, 0, worker, block);
                }
            }

            SolveWaiting(0, worker, end - Patience * run);
            FinishSolved(0);
        }

        SolveWaiting(0, worker, int.MaxValue);
        FinishSolved(0);
    }

    private void Queue(int fan, int round, int worker, int now)
    {
        int rows = Fans[fan].Length + (Fans.IsClosed(fan) ? 0 : 1);
        bool absorbs = !Fans.IsClosed(fan) && (Fans.FirstWall(fan) == Wall.Absorbing || Fans.LastWall(fan) == Wall.Absorbing);
        foreach (int corner in Fans[fan])
        {
            if (absorbs || domain.Layout.Kinds[corner / 3].HasAny(CellKind.DenseVector))
            {
                Solve(round, SweepAction.SolveDense, DenseFans, new(worker, rows, [fan]));
                return;
            }
        }

        int index = 0;
        while (index < waiting.Count && waiting[index].Rows != rows)
        {
            index++;
        }

        if (index == waiting.Count)
        {
            waiting.Add(new(rows, now, new(domain.Layout.Lanes)));
        }

        waiting[index].Fans.Add(fan);
        if (waiting[index].Fans.Count == domain.Layout.Lanes)
        {
            SolveWaitingAt(index, round, worker);
        }
    }

    private void SolveWaiting(int round, int worker, int since)
    {
        while (waiting.Count > 0 && waiting[0].Since <= since)
        {
            SolveWaitingAt(0, round, worker);
        }
    }

    private void SolveWaitingAt(int index, int round, int worker)
    {
        Solve(round, SweepAction.SolveBatch, Batches, new(worker, waiting[index].Rows, [.. waiting[index].Fans]));
        waiting.RemoveAt(index);
    }

    private void Solve(int round, SweepAction action, List<FanBatch> list, FanBatch batch)
    {
        Emit(round, batch.Worker, action, list.Count);
        list.Add(batch);
        foreach (int fan in batch.Fans)
        {
            foreach (int corner in Fans[fan])
            {
                int block = domain.Layout.Find(corner / 3).Block;
                if (domain.Layout.Holds(corner / 3) && --unsolvedCorners[block] == 0)
                {
                    solvedBlocks.Add(block);
                }
            }
        }
    }

    private void FinishSolved(int round)
    {
        solvedBlocks.Sort();
        foreach (int block in solvedBlocks)
        {
            Emit(round, workerOfBlock[block], SweepAction.Finish, block);
            freeSlots.Push(Slots[block]);
        }

        solvedBlocks.Clear();
    }

    private void Emit(int round, int worker, SweepAction action, int target) => steps[round * domain.Team.Workers + worker].Add(
        action is SweepAction.Begin or SweepAction.Finish
            ? new(action, domain.Layout.Kind(target), target, Slots[target])
            : new(action, default, target, 0));

    private sealed record WaitingFans(int Rows, int Since, List<int> Fans);
}
