using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Plans the order of work in a pass over a mesh of tetrahedra, for <see cref="SolidSweeper{T, TOrder}"/>. Each dual
/// cell or fan (the cells' corners around one vertex) is solved on its own, as soon as all its corners are ready.
/// </summary>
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

    /// <summary>
    /// Chooses the thread for a dual cell on the border between threads. Such a border is much work, and corners fill
    /// whole cache lines, so the threads on both sides share it.
    /// </summary>
    protected override int WorkerOfCut(int fan, int first, int last) => fan % 2 == 0 ? first : last;

    protected override void Queue(int fan, int round, int worker, int now) =>
        Solve(round, worker, SweepAction.SolveDense, fan, [fan]);
}
