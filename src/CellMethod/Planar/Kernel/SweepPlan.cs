using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The order of one sweep. Each worker begins a run of batches, solves the fans whose corners are all begun, and finishes
/// the batches whose fans are all solved, so the fields pass through the cache once. Fans that span workers or ranks, or
/// carry Bloch phases, are solved in a second round and their batches finished in a third. The order changes no arithmetic.
/// </summary>
internal sealed class SweepPlan
{
    public const int Rounds = 3;

    /// <summary>A part-filled group is solved once it has waited for this many runs of batches.</summary>
    private const int Patience = 3;

    private readonly BatchDomain domain;
    private readonly List<SweepStep>[] steps;
    private readonly int[] unsolvedCorners;
    private readonly int[] workerOfBatch;
    private readonly Stack<int> freeSlots = new();
    private readonly List<int> solvedBatches = [];
    private readonly List<WaitingFans> waiting = [];

    public SweepPlan(BatchDomain domain, VertexFans fans)
    {
        (this.domain, Fans) = (domain, fans);
        BatchTeam team = domain.Team;
        Slots = new(domain.Layout, domain.Element.Order + 1);
        steps = [.. Enumerable.Range(0, Rounds * team.Workers).Select(_ => new List<SweepStep>())];
        unsolvedCorners = new int[domain.Layout.BatchCount];
        workerOfBatch = new int[domain.Layout.BatchCount];
        SpareSlots = [.. Enumerable.Range(0, team.Workers).Select(_ => Slots.Add())];
        for (int worker = 0; worker < team.Workers; worker++)
        {
            workerOfBatch.AsSpan(team.First(worker)..team.End(worker)).Fill(worker);
        }

        var (firstReady, nextReady, shared) = SortFans();
        for (int worker = 0; worker < team.Workers; worker++)
        {
            PlanOwnBatches(worker, firstReady, nextReady);
        }

        for (int worker = 0; worker < team.Workers; worker++)
        {
            shared[worker].ForEach(fan => Queue(fan, 1, worker, 0));
            SolveWaiting(1, worker, int.MaxValue);
        }

        FinishSolved(2);
        Bounds.Assert(!unsolvedCorners.AsSpan().ContainsAnyExcept(0));
    }

    public VertexFans Fans { get; }

    public TraceSlots Slots { get; }

    /// <summary>By worker: a slot of zeros that stands for the missing side at a wall.</summary>
    public int[] SpareSlots { get; }

    public List<FanGroup> Groups { get; } = [];

    public List<FanGroup> DenseFans { get; } = [];

    /// <summary>By round.</summary>
    public SweepStep[][] Steps(int worker, int part) =>
    [
        .. Enumerable.Range(0, Rounds).Select(round => steps[round * domain.Team.Workers + worker]
            .Select(step => step.Action is SweepAction.Begin or SweepAction.Finish
                ? step with { Target = step.Target + part * domain.Layout.PartBatches }
                : step)
            .ToArray()),
    ];

    // Lists each fan under the last batch that it needs, or under a worker if it must wait for the second round.
    private (int[] FirstReady, int[] NextReady, List<int>[] Shared) SortFans()
    {
        int[] firstReady = new int[unsolvedCorners.Length], nextReady = new int[Fans.Count];
        Array.Fill(firstReady, -1);
        List<int>[] shared = [.. Enumerable.Range(0, domain.Team.Workers).Select(_ => new List<int>())];
        for (int fan = 0; fan < Fans.Count; fan++)
        {
            int first = int.MaxValue, last = -1;
            bool waits = SeamPhases.Turns(domain.System, Fans, fan);
            foreach (int corner in Fans[fan])
            {
                if (domain.Layout.Holds(corner / 3))
                {
                    int batch = domain.Layout.Find(corner / 3).Batch;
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
                // One worker takes a whole cut, so that no two write to the same cache lines.
                shared[workerOfBatch[first]].Add(fan);
            }
            else if (last >= 0)
            {
                (nextReady[fan], firstReady[last]) = (firstReady[last], fan);
            }
        }

        return (firstReady, nextReady, shared);
    }

    private void PlanOwnBatches(int worker, int[] firstReady, int[] nextReady)
    {
        freeSlots.Clear();
        int run = domain.Layout.Run;
        for (int first = domain.Team.First(worker); first < domain.Team.End(worker); first += run)
        {
            int end = Math.Min(first + run, domain.Team.End(worker));
            for (int batch = first; batch < end; batch++)
            {
                Slots[batch] = freeSlots.TryPop(out int slot) ? slot : Slots.Add();
                Emit(0, worker, SweepAction.Begin, batch);
            }

            for (int batch = first; batch < end; batch++)
            {
                for (int fan = firstReady[batch]; fan >= 0; fan = nextReady[fan])
                {
                    Queue(fan, 0, worker, batch);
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
        bool dense = Fans.FirstWall(fan) == Wall.Absorbing || Fans.LastWall(fan) == Wall.Absorbing;
        foreach (int corner in Fans[fan])
        {
            dense |= domain.Layout.Kinds[corner / 3].HasAny(CellKind.DenseElectric);
        }

        int index = 0;
        while (index < waiting.Count && (waiting[index].Rows != rows || waiting[index].Dense != dense))
        {
            index++;
        }

        if (index == waiting.Count)
        {
            waiting.Add(new(rows, dense, now, new(domain.Layout.Lanes)));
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
        var (rows, dense, _, fans) = waiting[index];
        waiting.RemoveAt(index);
        List<FanGroup> list = dense ? DenseFans : Groups;
        Emit(round, worker, dense ? SweepAction.SolveDense : SweepAction.SolveGroup, list.Count);
        list.Add(new(worker, rows, [.. fans]));
        foreach (int fan in fans)
        {
            foreach (int corner in Fans[fan])
            {
                int batch = domain.Layout.Find(corner / 3).Batch;
                if (domain.Layout.Holds(corner / 3) && --unsolvedCorners[batch] == 0)
                {
                    solvedBatches.Add(batch);
                }
            }
        }
    }

    private void FinishSolved(int round)
    {
        solvedBatches.Sort();
        foreach (int batch in solvedBatches)
        {
            Emit(round, workerOfBatch[batch], SweepAction.Finish, batch);
            freeSlots.Push(Slots[batch]);
        }

        solvedBatches.Clear();
    }

    private void Emit(int round, int worker, SweepAction action, int target) => steps[round * domain.Team.Workers + worker].Add(
        action is SweepAction.Begin or SweepAction.Finish
            ? new(action, domain.Layout.Kind(target), target, Slots[target])
            : new(action, default, target, 0));

    private sealed record WaitingFans(int Rows, bool Dense, int Since, List<int> Fans);
}
