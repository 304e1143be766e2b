using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit.Kernel;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// Carries out a leapfrog step in which some small cells are implicit and take the trapezoidal rule. In those cells the
/// scalar field f stands at the same instants as the vector field u. It acts on u by its mean over the step, f + δ, and
/// is driven by the mean of u. So only the other cells limit the step, and leapfrog's energy is conserved.
/// The explicit pass over the mesh (the inner sweeper) runs with δ = 0. Its result is then corrected around the
/// vertices of the implicit cells, which is as far as δ reaches. The correction is done by batches (groups of cells,
/// one in each SIMD lane), with one sparse solve for each connected cluster of implicit cells.
/// </summary>
internal sealed class ImplicitSweeper<T> : ISweeper<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>With less arithmetic in a phase, a further thread costs more than it saves.</summary>
    private const long LeastProductsPerThread = 300_000;

    private readonly BatchDomain domain;
    private readonly ISweeper<T> inner;
    private readonly CorrectionTemplates<T> templates;
    private readonly Cluster<T>[] clusters;
    private readonly CorrectedBatch<T>[] batches;
    private readonly Tails<T> tails;
    private readonly int workers;
    private readonly Action<int> runPhase;
    private Phase phase;
    private Sweep<T> sweep;
    private double factoredStep;

    /// <summary>
    /// Each cell's dense share of its cluster's matrix. These are kept only while the clusters are factored.
    /// </summary>
    private DenseMatrix?[] cliques = [];

    public ImplicitSweeper(BatchDomain domain, ISweeper<T> inner)
    {
        this.domain = domain;
        this.inner = inner;
        runPhase = RunPhase;
        BatchLayout layout = domain.Layout;
        int[] near =
            [.. Enumerable.Range(0, layout.BatchCount).Where(i => layout.Kind(i).HasAny(CellKind.NearImplicit))];
        bool[] touched = ImplicitCells.Sites(domain.System.Mesh, layout.Kinds);
        List<int[]> groups = ImplicitCells.Clusters(domain.System.Mesh, layout.Kinds, touched)
            .FindAll(cells => cells.Any(layout.Holds));
        templates = new(domain.Element);
        tails = new(domain, near, [.. groups.SelectMany(cells => cells)]);
        batches = [.. near.Select(batch => new CorrectedBatch<T>(domain, batch, templates, tails.OfBatch(batch)))];
        clusters = [.. groups.Select(cells => new Cluster<T>(domain, cells, touched, tails))];
        long products = (long)near.Length * T.Count * domain.Element.Curl.Values.Length;
        workers = (int)Math.Clamp(products / LeastProductsPerThread, 1, domain.Backend.Threads.Count);
    }

    /// <summary>
    /// The stages that threads share, in order. The first two are needed only when the step's length changes.
    /// </summary>
    private enum Phase
    {
        Condense,
        Factor,
        Remember,
        Reduce,
        Solve,
        Correct,
    }

    public long Bytes => inner.Bytes + clusters.Sum(cluster => cluster.Bytes) + batches.Sum(batch => batch.Bytes);

    public void SetLossWeight(double weight) => inner.SetLossWeight(weight);

    /// <summary>
    /// Takes a whole step of leapfrog. A pass that does not advance u, such as the half step of f that opens a run, or
    /// that asks to hold the implicit cells, leaves their f as it is.
    /// </summary>
    public void Run(in Sweep<T> sweep)
    {
        this.sweep = sweep;
        bool holds = sweep.HoldsImplicit || sweep.ElectricStep == 0;
        if (!holds && sweep.ElectricStep != factoredStep)
        {
            cliques = new DenseMatrix?[domain.Layout.Kinds.Length];
            Run(Phase.Condense);
            Run(Phase.Factor);
            (cliques, factoredStep) = ([], sweep.ElectricStep);
        }

        Run(Phase.Remember);
        inner.Run(sweep);
        if (holds)
        {
            foreach (CorrectedBatch<T> batch in batches)
            {
                batch.Hold(sweep);
            }

            return;
        }

        Run(Phase.Reduce);
        tails.Share();
        Run(Phase.Solve);
        tails.Turn(back: true);
        Run(Phase.Correct);
    }

    public void AddCurlCurl(BatchField<T> magnetic, double factor, BatchField<T> result, BatchField<T> scratch) =>
        inner.AddCurlCurl(magnetic, factor, result, scratch);

    public void SolveMass(BatchField<T> electric, BatchField<T> magnetic) => inner.SolveMass(electric, magnetic);

    public double Product(FieldKind field, BatchField<T> x, BatchField<T> y) => inner.Product(field, x, y);

    /// <summary>
    /// Returns the energy that f and the poles of its material hold in the implicit cells. Every MPI rank must call
    /// this.
    /// </summary>
    public double Energy(BatchField<T> magnetic, LoadSet<T>? loads)
    {
        double sum = 0;
        foreach (CorrectedBatch<T> batch in batches)
        {
            sum += batch.ImplicitEnergy(magnetic, loads);
        }

        return domain.Communicator.Sum(sum);
    }

    public void Dispose()
    {
        tails.Dispose();
        inner.Dispose();
    }

    /// <summary>Returns a cell's share of its cluster's matrix. That of another rank's cell is computed here.</summary>
    private DenseMatrix Clique(int cell) =>
        cliques[cell] ?? CondensedCell.Of(domain, cell, templates.Jumps, sweep.ElectricStep).Clique;

    private void Run(Phase next)
    {
        phase = next;
        domain.Backend.Threads.Run(workers, runPhase);
    }

    private void RunPhase(int worker)
    {
        long count = phase is Phase.Factor or Phase.Solve ? clusters.Length : batches.Length;
        for (long i = count * worker / workers, end = count * (worker + 1) / workers; i < end; i++)
        {
            switch (phase)
            {
                case Phase.Condense:
                    batches[i].Condense(sweep.ElectricStep, cliques);
                    break;
                case Phase.Factor:
                    clusters[i].Factor(Clique, tails);
                    break;
                case Phase.Remember:
                    batches[i].Remember(sweep);
                    break;
                case Phase.Reduce:
                    batches[i].Reduce(sweep);
                    break;
                case Phase.Solve:
                    clusters[i].Solve(tails.Doubles);
                    break;
                default:
                    batches[i].Correct(sweep);
                    break;
            }
        }
    }
}
