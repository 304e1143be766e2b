using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>The sweep over tetrahedra: a dual cell is solved alone, as soon as it can be.</summary>
internal sealed class DualCellPlan : SweepOrder
{
    private readonly NodalDofs dofs;

    public DualCellPlan(BatchDomain domain, NodalDofs dofs)
        : base(domain)
    {
        this.dofs = dofs;
        Plan(dofs.Count, run: 1, patience: 0);
    }

    protected override ReadOnlySpan<int> Corners(int fan) => dofs.Corners(fan);

    // A cut is much work, and corners fill whole cache lines, so both sides share it.
    protected override int WorkerOfCut(int fan, int first, int last) => fan % 2 == 0 ? first : last;

    protected override void Queue(int fan, int round, int worker, int now) =>
        Solve(round, worker, SweepAction.SolveDense, fan, [fan]);
}
