using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// Computes xᵀ M y, where M is the mass matrix of one field, over the cells of this MPI rank. Time stepping uses it for
/// energies and for the stable step. Each batch (group of cells in the lanes of a SIMD vector) gives one term, and the
/// terms are added in order, so the result has the same bits on any number of threads.
/// </summary>
internal sealed class InnerProduct<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchTeam team;
    private readonly BatchMatrices<T> mass;
    private readonly double[] terms;
    private readonly Action<int> job;
    private BatchField<T>? left;
    private BatchField<T>? right;

    public InnerProduct(BatchDomain domain, FieldKind field)
    {
        team = domain.Team;
        mass = new(domain, field, MassCombination.MassAlone);
        terms = new double[domain.Layout.BatchCount];
        Action<int> fill = batch => terms[batch] = LaneMath<T>.Sum(mass.Product(batch, left![batch], right![batch]));
        job = worker => team.ForEach(worker, fill);
    }

    public long Bytes => mass.Bytes + sizeof(double) * (long)terms.Length;

    /// <summary>Returns this rank's part of xᵀ M y. The caller sums it over the ranks.</summary>
    public double Of(BatchField<T> x, BatchField<T> y)
    {
        (left, right) = (x, y);
        team.Run(job);
        double sum = 0;
        foreach (double term in terms)
        {
            sum += term;
        }

        return sum;
    }
}
