using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The order of work in one pass over a mesh of triangles; <see cref="SweepOrder"/> explains the scheme. A fan is the
/// corners of the triangles around a vertex, and each fan has a small linear system that makes the vector field
/// continuous there. Fans of the same size and kind wait until they fill the lanes of a SIMD vector, and are then
/// solved together.
/// </summary>
internal sealed class SweepPlan : SweepOrder
{
    /// <summary>A group that is not full is solved once it has waited for this many runs of batches.</summary>
    private const int Patience = 3;

    private readonly BatchDomain domain;
    private readonly List<WaitingFans> waiting = [];

    public SweepPlan(BatchDomain domain, VertexFans fans)
        : base(domain)
    {
        (this.domain, Fans) = (domain, fans);
        Slots = new(domain.Layout, domain.Element.Order + 1, this);
        SpareSlots = [.. Enumerable.Range(0, domain.Team.Workers).Select(_ => AddSlot())];
        Plan(fans.Count, domain.Layout.Run, Patience * domain.Layout.Run);
    }

    public VertexFans Fans { get; }

    public TraceSlots Slots { get; }

    /// <summary>For each worker, a slot of zero traces that stands for the missing neighbour at a wall.</summary>
    public int[] SpareSlots { get; }

    /// <summary>The groups whose systems are tridiagonal, for <see cref="FanSolver{T}"/>.</summary>
    public List<FanGroup> Groups { get; } = [];

    /// <summary>The groups with a dense mass or an absorbing wall, whose systems are dense.</summary>
    public List<FanGroup> DenseFans { get; } = [];

    protected override ReadOnlySpan<int> Corners(int fan) => Fans[fan];

    protected override bool MustWait(int fan) => SeamPhases.Turns(domain.System, Fans, fan);

    protected override void Queue(int fan, int round, int worker, int now)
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

    protected override void SolveWaiting(int round, int worker, int since)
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
        Solve(round, worker, dense ? SweepAction.SolveDense : SweepAction.SolveGroup, list.Count, fans);
        list.Add(new(worker, rows, [.. fans]));
    }

    /// <summary>A group that is being filled, whose first fan came at the batch <c>Since</c>.</summary>
    private sealed record WaitingFans(int Rows, bool Dense, int Since, List<int> Fans);
}

/// <summary>Fans that one worker solves together, each of which has <c>Rows</c> half-edges.</summary>
internal sealed record FanGroup(int Worker, int Rows, int[] Fans);
